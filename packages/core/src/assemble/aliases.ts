import { oncePer } from "../base/collections.ts";
import type { Document } from "../model/document.ts";

/** A name that a project's docs keep giving to one of its packages. */
export interface Alias {
  specifier: string;
  imported: "*" | "default";
}

const IMPORT = /\bimport\s+(\*\s*as\s+)?([A-Za-z_$][\w$]*)\s+from\s*["']([^"'\n]+)["']/g;

type Text = Pick<Document, "text">;

/** An editor has them learned anew after each edit, from documents of which all but one are the same. */
const wholeImportsIn = oncePer(({ text }: Text) =>
  Array.from(text.matchAll(IMPORT), ([, star, name = "", specifier = ""]): Alias & { name: string } => ({
    specifier,
    name,
    imported: star ? "*" : "default",
  })),
);

/** Each import of one of `packages` as a namespace, or by default. */
export function aliasImportsIn(document: Text, packages: ReadonlySet<string>): (Alias & { name: string })[] {
  return wholeImportsIn(document).filter(({ specifier }) => packages.has(specifier));
}

/** For each of `packages`, the alias that the documents import it under most, if they do so more than once. */
export function learnAliases(documents: Iterable<Text>, packages: ReadonlySet<string>): Map<string, Alias> {
  const counts = new Map<string, Alias & { name: string; count: number }>();
  for (const document of documents) {
    for (const use of aliasImportsIn(document, packages)) {
      const key = `${use.specifier} ${use.name} ${use.imported}`;
      counts.set(key, { ...use, count: (counts.get(key)?.count ?? 0) + 1 });
    }
  }
  const aliases = new Map<string, Alias>();
  const served = new Set<string>();
  for (const { name, count, ...alias } of [...counts.values()].sort((a, b) => b.count - a.count)) {
    if (count > 1 && !served.has(alias.specifier) && !aliases.has(name)) aliases.set(name, alias);
    served.add(alias.specifier);
  }
  return aliases;
}

/** The package's unscoped name in camelCase, and with underscores. */
export function namespaceNames(packageName: string): string[] {
  const words = packageName
    .replace(/^@[^/]*\//, "")
    .split(/[^\p{L}\p{N}$]+/u)
    .filter(Boolean);
  const camel = words
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join("");
  return [camel, words.join("_")];
}
