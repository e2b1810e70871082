/** A language, by its file extension. */
export type Language = "ts" | "tsx" | "mts" | "cts" | "js" | "jsx" | "mjs" | "cjs";

export function isJavaScript(language: Language): boolean {
  return language.includes("js");
}

const LANGUAGES = new Map<string, Language>([
  ["typescript", "ts"],
  ["javascript", "js"],
  ...(["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"] as const).map((name) => [name, name] as const),
]);

export function languageNamed(name: string): Language | undefined {
  return LANGUAGES.get(name.toLowerCase());
}

/** The language that a file's extension names. */
export function languageOfFile(path: string): Language | undefined {
  return languageNamed(path.slice(path.lastIndexOf(".") + 1));
}
