import crypto from "node:crypto";

/** A short name for some texts, the same wherever and whenever it is made. */
export function digest(texts: readonly string[]): string {
  // Each text follows its length, so that no two lists give the same string.
  let framed = "";
  for (const text of texts) framed += `${text.length}:${text}`;
  return crypto.hash("sha256", framed).slice(0, 24);
}
