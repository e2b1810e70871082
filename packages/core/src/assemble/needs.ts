// What a Unit needs, as its Parts tell.
import { dirname } from "node:path";
import { DECLARATION_FILE } from "../base/files/probe-file.ts";
import type { Example } from "../model/example.ts";
import { isJavaScript, type Language } from "../model/language.ts";
import type { FreeName } from "../model/outline.ts";
import type { Requirements, UnitFile } from "../model/unit.ts";
import { usesNodeRules } from "../project/tsconfig/translate.ts";
import { partsOf, type Layout, type Part } from "./layout.ts";

const COMMONJS_EXPORT = /\bmodule\.exports\b|\bexports\./;

/** The names that some Part uses, and none declares. */
export function freeNames(parts: readonly Part[]): FreeName[] {
  const declared = new Set(parts.flatMap(({ outline }) => outline.declared));
  const uses = parts.flatMap(({ outline }) => outline.free).filter(({ name }) => !declared.has(name));
  const free = new Map<string, FreeName>();
  for (const use of uses) {
    const { asValue, asType, called } = free.get(use.name) ?? use;
    free.set(use.name, {
      name: use.name,
      asValue: asValue || use.asValue,
      asType: asType || use.asType,
      called: called || use.called,
    });
  }
  return [...free.values()];
}

/** Whether the code needs a value that is only `declare`d, and so cannot run. */
export function lacksValue(parts: readonly Part[]): boolean {
  if (parts.some(({ outline }) => outline.declaresValue)) return true;
  const brands = new Set(parts.flatMap(({ outline }) => outline.brands));
  if (brands.size === 0) return false;
  // An Outline tells how a brand is used only where it is declared.
  const borrowsBrand = ({ outline }: Part): boolean =>
    outline.free.some(({ name, asValue }) => asValue && brands.has(name)) ||
    outline.imports.some(({ bindings }) => bindings.some(({ imported }) => brands.has(imported)));
  return parts.some(borrowsBrand);
}

/** The language of the module. JavaScript becomes TypeScript where it builds on some. */
export function languageOf(layout: Layout): Language {
  const { language } = layout.own;
  const buildsOnTypes = partsOf(layout).some((part) => part !== layout.own && part.outline.typed);
  const hasJsx = layout.body.some((part) => part.language.endsWith("x"));
  if (!isJavaScript(language)) return hasJsx ? "tsx" : language;
  if (buildsOnTypes) return hasJsx ? "tsx" : "ts";
  if (hasJsx) return "jsx";
  // The prelude is made of `import`s, which a .cjs file may not have.
  return language === "cjs" ? "js" : language;
}

/** Whether the module has `require` and the like. TypeScript follows its package, and JavaScript what its code uses. */
export function hasCommonJsVariables(layout: Layout, packageIsModule: boolean, mixesModules: boolean): boolean {
  const { language } = layout.own;
  if (/^[cm]/.test(language)) return language.startsWith("c");
  if (!isJavaScript(language)) return !packageIsModule;
  // Node takes JavaScript with `import` or `export` for an ES module, whatever else it uses.
  const { moduleSyntax } = layout.own.outline;
  const hasModuleSyntax = moduleSyntax !== undefined && moduleSyntax.keyword !== "await";
  if (language === "js" && hasModuleSyntax && !mixesModules) return false;
  const has = (pattern: RegExp): boolean => partsOf(layout).some(({ code }) => pattern.test(code.text));
  if (has(/\brequire\s*[(.]/) || has(COMMONJS_EXPORT)) return true;
  const isPlainlyModule = packageIsModule && has(/^[ \t]*import\s/m);
  return has(/\b__(?:dir|file)name\b/) && !isPlainlyModule;
}

/** Whether some JavaScript exports by assignment, and so must not be made an ES module. */
export function exportsAsCommonJs({ language, code }: Part): boolean {
  return isJavaScript(language) && COMMONJS_EXPORT.test(code.text);
}

/** Whether an example's own options let it leave off a file's extension, whatever the project's say. */
export function hasBundlerRules({ twoslash }: Example): boolean {
  const options = twoslash?.compilerOptions ?? {};
  return (options.module ?? options.moduleResolution) !== undefined && !usesNodeRules(options);
}

/** Whether an example's own options leave its JSX for another tool to compile, so that Node cannot run it. */
export function preservesJsx({ twoslash, language }: Example): boolean {
  const jsx = twoslash?.compilerOptions?.jsx;
  return language.endsWith("x") && (jsx === "preserve" || jsx === "react-native");
}

/** What a Unit asks of its Program. `files` are those that it imports. */
export function requirementsOf(
  { attributes, twoslash }: Example,
  parts: readonly Part[],
  main: UnitFile,
  files: readonly UnitFile[],
): Requirements {
  const declaresGlobals =
    files.some(({ path }) => DECLARATION_FILE.test(path)) ||
    parts.some(({ outline }) => outline.augmentations.length > 0);
  // No other Unit has this path, so it gets a Program of its own.
  const ambient = declaresGlobals ? [main.path] : ambientImports(parts, dirname(main.path));
  return { edition: attributes.edition, options: twoslash?.compilerOptions, ...(ambient.length > 0 && { ambient }) };
}

/** References, and imports for effect alone: either may bring global declarations. Relative ones get their folder. */
function ambientImports(parts: readonly Part[], directory: string): string[] {
  const imports = parts.flatMap(({ outline }) => [
    ...outline.references,
    ...outline.imports.filter(({ bindings }) => bindings.length === 0).map(({ specifier }) => specifier),
  ]);
  return [...new Set(imports)].sort().map((item) => (/(^|path=["'])\./.test(item) ? directory + item : item));
}
