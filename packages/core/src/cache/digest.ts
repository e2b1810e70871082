import { createHash } from "node:crypto";

/** A short name for some texts, the same wherever and whenever it is made. */
export function digest(texts: readonly string[]): string {
  const framed = texts.map((text) => `${text.length}:${text}`).join("");
  return createHash("sha256").update(framed).digest("hex").slice(0, 24);
}
