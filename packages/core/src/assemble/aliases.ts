/** A name that a project's docs keep giving to one of its packages. */
export interface Alias {
  specifier: string;
  imported: "*" | "default";
}

const IMPORT = /\bimport\s+(\*\s*as\s+)?([A-Za-z_$][\w$]*)\s+from\s*["']([^"'\n]+)["']/g;

/** Each import of one of `packages` as a namespace, or by default. */
export function aliasImportsIn(text: string, packages: ReadonlySet<string>): (Alias & { name: string })[] {
  return [...text.matchAll(IMPORT)].flatMap(([, star, name = "", specifier = ""]) =>
    packages.has(specifier) ? { specifier, name, imported: star ? ("*" as const) : ("default" as const) } : [],
  );
}

/** For each of `packages`, the alias that the texts import it under most, if they do so more than once. */
export function learnAliases(texts: Iterable<string>, packages: ReadonlySet<string>): Map<string, Alias> {
  const counts = new Map<string, Alias & { name: string; count: number }>();
  for (const text of texts) {
    for (const use of aliasImportsIn(text, packages)) {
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
