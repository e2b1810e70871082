// The types of what a bundler, a DOM and the settings give an example. Each is declared only for a Unit that uses it,
// and after the project's own declarations, which therefore win.
import { dirname, join } from "node:path";
import { digest } from "../base/cache/digest.ts";
import { assetKindOf, splitQuery, type AssetKind } from "../base/files/asset-kind.ts";
import { stringsOf, type JsonObject } from "../base/files/json.ts";
import { checkedFiles, type Unit, type UnitFile } from "../model/unit.ts";
import { specifiersIn } from "../project/resolve/import-graph.ts";
import type { Resolver } from "../project/resolve/resolver.ts";
import { constantsOf } from "../project/workspace/constants.ts";
import type { Package } from "../project/workspace/package.ts";
import { preloadsOf } from "../project/workspace/preloads.ts";

interface TypesContext {
  pkg: Package;
  resolver: Resolver;
  /** The compiler's options. */
  options: JsonObject;
}

const STRING_MODULE = " { const value: string; export default value; }";
/** The body of each kind's declaration. With none, all that the module exports is `any`. */
const MODULE_BODIES: Record<AssetKind, string> = {
  "style-sheet": " {}",
  "css-module": " { const classes: { readonly [name: string]: string }; export default classes; }",
  text: STRING_MODULE,
  url: STRING_MODULE,
  "needs-plugin": ";",
};

const DOM_LIBS = '/// <reference lib="dom" />\n/// <reference lib="dom.iterable" />';
const IMPORT_META_ENV = `interface ImportMetaEnv { [name: string]: any; BASE_URL: string; MODE: string; DEV: boolean; PROD: boolean; SSR: boolean }
interface ImportMeta { readonly env: ImportMetaEnv }`;

/** Only a file that exists is declared, so a wrong path fails even where the example is not run. */
function assetDeclarations({ path: importer, text }: UnitFile, resolver: Resolver): string[] {
  return specifiersIn(text).flatMap((specifier) => {
    const kind = assetKindOf(specifier);
    if (!kind || specifier.includes("*")) return [];
    const { path } = splitQuery(specifier);
    const file = resolver.resolveAnywhere(path, importer);
    return typeof file === "string" ? `declare module ${JSON.stringify(`*${specifier}`)}${MODULE_BODIES[kind]}` : [];
  });
}

function constantDeclarations(code: string, pkg: Package): string[] {
  const used = constantsOf(pkg).filter(([name]) => !name.includes(".") && code.includes(name));
  return used.map(([name, value]) => `declare const ${name}: ${typeof value === "object" ? "any" : typeof value};`);
}

/** The name holds a digest of the text, so Units that need the same declarations share a Program. */
function declarationFile(directory: string, lines: readonly string[]): UnitFile[] {
  if (lines.length === 0) return [];
  const text = `${[...new Set(lines)].join("\n")}\n`;
  const path = join(directory, `tskeptic-${digest([text])}.d.ts`);
  return [{ path, text, segments: [], preludeEnd: text.length }];
}

/** A preloaded module may declare globals, as a polyfill does. */
function preloadImports({ pkg, resolver }: TypesContext): UnitFile[] {
  const preloads = preloadsOf(pkg, resolver.disk);
  if (!preloads) return [];
  const imports = preloads.specifiers.map((specifier) => `import ${JSON.stringify(specifier)};`);
  return declarationFile(dirname(preloads.importer), imports);
}

/** The Unit, with declarations of the DOM, assets and constants that it has. */
export function withBrowserTypes(unit: Unit, hasDom: boolean, context: TypesContext): Unit {
  const { pkg, resolver, options } = context;
  const files = checkedFiles(unit);
  const code = files.map(({ text }) => text).join("\n");
  const globals = [
    ...(hasDom && !stringsOf(options.lib).includes("dom") ? [DOM_LIBS] : []),
    ...(code.includes("import.meta.env") ? [IMPORT_META_ENV] : []),
    ...constantDeclarations(code, pkg),
    ...files.flatMap((file) => assetDeclarations(file, resolver)),
  ];
  const added = [...preloadImports(context), ...declarationFile(pkg.directory, globals)];
  if (added.length === 0) return unit;
  const ambient = [...(unit.requirements.ambient ?? []), ...added.map(({ path }) => path)];
  return { ...unit, files: [...unit.files, ...added], requirements: { ...unit.requirements, ambient } };
}
