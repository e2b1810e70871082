import type { Excerpt } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { Language } from "../model/language.ts";
import type { Import, Outline } from "../model/outline.ts";
import type { Region } from "../model/region.ts";
import type { Role } from "../model/unit.ts";

/** One piece of someone's code that goes into a Unit. */
export interface Part {
  file: string;
  code: Excerpt;
  language: Language;
  outline: Outline;
  role: Role;
  /** JavaScript that the project does not check, in a module that is TypeScript. */
  unchecked?: boolean;
  /** If it is an included region. */
  region?: Region | undefined;
}

/** What goes into one module, in order. */
export interface Layout {
  setups: Part[];
  template?: Part & { slot: Range };
  /** The earlier blocks that the example follows on from, and then `own`. */
  body: Part[];
  /** The example. */
  own: Part;
  /** The Parts' imports that must load before the prelude's. */
  beforePrelude?: Import[];
}

export function partsOf({ setups, template, body }: Layout): Part[] {
  return [...setups, ...(template ? [template] : []), ...body];
}

/** An import for effect alone may be a polyfill. Gives the imports up to the last of those, so that they keep their order. */
export function importsThroughPolyfills(parts: readonly Part[]): Import[] {
  const imports = parts.flatMap(({ outline }) => outline.imports);
  return imports.slice(0, imports.findLastIndex(({ bindings }) => bindings.length === 0) + 1);
}
