import { basename, dirname, extname, join, resolve } from "node:path";
import { oncePer } from "../base/collections.ts";
import { languageNamed, type Language } from "../model/language.ts";
import type { Extraction, Source, Support } from "../model/example.ts";
import { digest } from "../base/cache/digest.ts";
import { isRelative, relativePath } from "../base/files/paths.ts";
import { asCompiled, probeFile } from "../base/files/probe-file.ts";
import type { Excerpt } from "../base/text/excerpt.ts";
import type { Role } from "../model/unit.ts";

/** A block that an example can import. */
export interface VirtualFile {
  /** Where the document says that it is. */
  declared: string;
  /** Where the compiler is told that it is: beside that, under a name that no other example or real file has. */
  path: string;
  code: Excerpt;
  /** Absent for JSON. */
  language?: Language;
  role: Role;
}

type FileBlock = Support & { name: string; language?: Language };

/** Remembered, or a document with thousands of examples would be searched once for each. */
const fileBlocksOf = oncePer((extraction: Extraction): FileBlock[] => {
  const scripts = extraction.examples.flatMap((example) =>
    example.attributes.file ? [{ ...example, name: example.attributes.file }] : [],
  );
  return [...scripts, ...extraction.data.filter(({ isTitled }) => !isTitled)];
});

/** The `file=` blocks before an example, and its own twoslash files. */
export class VirtualFiles {
  /** The start of the name of each of this example's modules. */
  readonly stem: string;
  readonly #directory: string;
  readonly #files = new Map<string, VirtualFile>();

  constructor({ path: document, example, extraction, completion }: Source) {
    const number = `${extraction.examples.indexOf(example) + 1}${completion ? `-${completion.variant ?? "completed"}` : ""}`;
    // A dot before the number could make `a.d.ts` look like the declaration of a file of another kind.
    const name = basename(document).replaceAll(".", "_");
    // An included example stands beside its file, which documents of one name in several folders may include.
    this.stem = example.includedFrom ? `${name}-${digest([document]).slice(0, 8)}-${number}` : `${name}-${number}`;
    this.#directory = dirname(document);
    for (const { name, code, language, offset } of fileBlocksOf(extraction)) {
      if (offset < example.offset) this.#add(name, code, "earlier", language);
    }
    for (const { name, code } of example.twoslash?.files ?? []) this.#add(name, code, "own", undefined);
  }

  /** Those that are checked whether or not they are imported. */
  get own(): VirtualFile[] {
    return [...this.#files.values()].filter(({ role }) => role === "own");
  }

  find(specifier: string, directory: string): VirtualFile | undefined {
    if (this.#files.size === 0) return undefined;
    const path = isRelative(specifier)
      ? resolve(directory, specifier)
      : join(this.#directory, "node_modules", specifier);
    return this.#files.get(probeFile(path, "types", (candidate) => this.#files.has(candidate)) ?? "");
  }

  #add(name: string, code: Excerpt, role: Role, fenceLanguage: Language | undefined): void {
    const named = languageNamed(extname(name).slice(1));
    const language = named ?? fenceLanguage;
    if (!language && !name.endsWith(".json")) return;
    const declared = join(this.#directory, named || !language ? name : `${name}.${language}`);
    const isDependency = name.replace(/^\.?\//, "").startsWith("node_modules/");
    const path = isDependency
      ? join(this.#directory, `${this.stem}-${name.replace(/[/@]/g, "_")}`)
      : join(dirname(declared), `${this.stem}-${basename(declared)}`);
    this.#files.set(declared, { declared, path, code, language, role });
  }
}

/** How a module in `directory` imports a file. */
export function specifierFor(path: string, directory: string): string {
  const relative = relativePath(directory, asCompiled(path));
  return isRelative(relative) ? relative : `./${relative}`;
}
