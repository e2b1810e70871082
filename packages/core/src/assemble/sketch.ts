const LEADING_IMPORT = /\s*import\s+([\w$\s,{}*]+?)\s+from\s*(["'])[^"'\n]+\2;?/y;
const NEEDS_OUTLINE = /\/[/*]|\\u|^#!|\bdeclare\b|\bimport\s*["']/;

/**
 * The words in some code that might be free names, if nothing else in it could call for an Outline: it has no
 * comment, and declares nothing ambient. An example that imports all it uses is then never parsed by us.
 */
export function unboundWords(code: string): string[] | undefined {
  if (NEEDS_OUTLINE.test(code)) return undefined;
  const words = (text: string): string[] => text.match(/[\p{ID_Continue}$]+/gu) ?? [];
  const imported: string[] = [];
  let end = 0;
  LEADING_IMPORT.lastIndex = 0;
  for (let match; (match = LEADING_IMPORT.exec(code)); end = LEADING_IMPORT.lastIndex) {
    imported.push(...words(match[1]!.replace(/(?:[\w$]+|\*)\s+as\s|\btype\s+(?=[\w${*])/g, "")));
  }
  return [...new Set(words(code.slice(end)))].filter((word) => !imported.includes(word));
}
