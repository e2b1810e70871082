// What a new line of an example needs around it, to stand in its document as the others do.
import { includedFileAt, offsetIn, type Document, type Example } from "@tskeptic/core";

/** What stands before the code on a line of an example: the gutter or quote marks, and the indentation. */
export function marginAt(offset: number, { code }: Example, { text, path }: Document): string {
  const start = lineStart(text, offset);
  const indexes = Array.from(code.text.matchAll(/(?<=^[ \t]*)\S/gm), (match) => match.index);
  const included = indexes.filter((index) => includedFileAt(code, index) === path);
  const inThisFile = included.length > 0 ? included : indexes.filter((index) => !includedFileAt(code, index));
  const codeStarts = inThisFile.map((index) => offsetIn(code, index));
  const codeStart = codeStarts.find((at) => at >= start);
  if (codeStart === undefined) throw new Error("An edit must stand on a line of its example's code.");
  const margin = text.slice(start, codeStart);
  // The code may begin on the line of its `@example` tag.
  return margin.replace(/@example.*/, "").replace("/**", " *");
}

export function lineStart(text: string, offset: number): number {
  return Math.max(text.lastIndexOf("\n", offset - 1), text.lastIndexOf("\r", offset - 1)) + 1;
}

/** The line end at an example. Its offset is into its own document, so it may be past the end of an included file. */
export function lineEndOf({ offset }: Example, { text }: Document): string {
  const lineEnd = /\r\n?|\n/;
  return lineEnd.exec(text.slice(offset))?.[0] ?? lineEnd.exec(text)?.[0] ?? "\n";
}
