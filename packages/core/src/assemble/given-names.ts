import type { Source } from "../model/example.ts";
import type { FreeName } from "../model/outline.ts";
import { specifiersIn } from "../project/resolve/import-graph.ts";
import type { AssemblyContext } from "./assembler.ts";
import { siteOf } from "./site.ts";
import { gather } from "./gather.ts";
import { partsOf } from "./layout.ts";

/** The names that an example gets without declaring them. */
export interface GivenNames {
  /** From set-up, a template or a `continue` chain. */
  byCode: ReadonlySet<string>;
  /** The module that the prelude takes a name from, or would but for `no_prelude`. */
  byPrelude(use: FreeName): Promise<string | undefined>;
}

export async function namesGivenTo(source: Source, context: AssemblyContext): Promise<GivenNames> {
  const site = siteOf(source);
  const layout = await gather(source, context);
  const others = "message" in layout ? [] : partsOf(layout).filter((part) => part !== layout.own);
  return {
    byCode: new Set(others.flatMap(({ outline }) => outline.declared)),
    async byPrelude(use) {
      if (await context.prelude.needsCopy([use], site)) return site.document;
      const imports = await context.prelude.importsFor([use], site, new Set());
      return imports === "" ? undefined : (specifiersIn(imports)[0] ?? site.document);
    },
  };
}
