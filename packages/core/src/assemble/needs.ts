// What a Unit needs, as its Parts tell.
import { dirname } from "node:path";
import { type Example } from "../model/example.ts";
import { isJavaScript, type Language } from "../model/language.ts";
import type { FreeName } from "../model/outline.ts";
import { partsOf, type Layout } from "./compose.ts";
import type { Requirements } from "../model/unit.ts";
import type { Part } from "./writer.ts";

/** The names that some Part uses, and none declares. */
export function freeNames(parts: readonly Part[]): FreeName[] {
  const declared = new Set(parts.flatMap(({ outline }) => outline.declared));
  const free = new Map<string, FreeName>();
  for (const use of parts.flatMap(({ outline }) => outline.free).filter(({ name }) => !declared.has(name))) {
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

/** JavaScript becomes TypeScript where it builds on some. */
export function languageOf(layout: Layout): Language {
  const { language } = layout.body.at(-1)!;
  const others = partsOf(layout).slice(0, -1);
  const jsx = layout.body.some((part) => part.language.endsWith("x"));
  const typed = !isJavaScript(language) || others.some((part) => part.outline.typed);
  if (jsx) return typed ? "tsx" : "jsx";
  // The prelude is made of `import`s, which a .cjs file may not have.
  return typed ? (isJavaScript(language) ? "ts" : language) : language === "cjs" ? "js" : language;
}

/** TypeScript is what its package is, unless its language says. JavaScript is what it looks like. */
export function hasCommonJsVariables(layout: Layout, packageIsModule: boolean): boolean {
  const { language } = layout.body.at(-1)!;
  if (/^[cm]/.test(language)) return language.startsWith("c");
  if (!isJavaScript(language)) return !packageIsModule;
  const has = (pattern: RegExp): boolean => partsOf(layout).some(({ code }) => pattern.test(code.text));
  if (has(/\brequire\s*[(.]|\bmodule\.exports\b|\bexports\./)) return true;
  return has(/\b__(?:dir|file)name\b/) && !(packageIsModule && has(/^\s*import\s/m));
}

/** `path` is that of the main module. */
export function requirementsOf(
  { attributes, twoslash }: Example,
  parts: readonly Part[],
  path: string,
  hasDeclarationFile: boolean,
): Requirements {
  const alone = hasDeclarationFile || parts.some(({ outline }) => outline.augmentations.length > 0);
  // A module that is imported for its effects alone may well be imported for its global declarations.
  const effects = parts.flatMap(({ outline }) => [
    ...outline.references,
    ...outline.imports.flatMap(({ bindings, specifier }) => (bindings.length === 0 ? specifier : [])),
  ]);
  const ambient = alone
    ? [path]
    : [...new Set(effects)].sort().map((effect) => (/(^|path=["'])\./.test(effect) ? dirname(path) + effect : effect));
  return { edition: attributes.edition, options: twoslash?.compilerOptions, ...(ambient.length > 0 && { ambient }) };
}
