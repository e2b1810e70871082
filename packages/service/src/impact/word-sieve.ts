/** Parsing is most of the cost of an answer, so a text is parsed only if it has one of the words that matter. */
export function sieveFor(words: Iterable<string>): (text: string) => boolean {
  const escaped = [...new Set(words)].filter(Boolean).map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  const pattern = new RegExp(`(?<![\\w$])(?:${escaped.join("|")})(?![\\w$])`);
  return (text) => escaped.length > 0 && pattern.test(text);
}
