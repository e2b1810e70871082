import { rangeIn, type Excerpt } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { StatedThrow } from "../model/stated.ts";
import { HOLDS, mismatch, refused, type Ruling } from "./form.ts";

type StatedMessage = Pick<StatedThrow, "message" | "written">;

/** The message that stands at a range of a comment's content. */
export function statedMessage(content: Excerpt, range: Range): StatedMessage {
  return { message: content.text.slice(range.start, range.end), written: rangeIn(content, range) };
}

/** The range of a message with no quotes, from `start` to the end of its line, less a full stop or an aside. */
export function restOfMessage(line: string, start: number): Range {
  const message = line
    .slice(start)
    .replace(/(?:(?<!\s)(?:\s+\(.*\)|\s*（.*）|\s+\/\/.*|\s+[–—] .*))?\.?(?<!\s)\s*$/, "");
  return { start, end: start + message.length };
}

/** The stated message must occur in the actual one, with `...` for any part left out. `error` is "Name: message". */
export function judgeMessage({ message, written }: StatedMessage, error: string): Ruling {
  if (message === undefined || written === undefined) return HOLDS;
  const parts = message.replace(/\\(["'`\\])/g, "$1").split(/(?:(?<!\s)\s+)?(?:\.{2,3}|…)\s*/);
  if (occurInOrder(parts, error.replace(/(?<!\s)\s*\n\s*/g, " "))) return HOLDS;
  const actual = error.replace(/^[\w$]*: /, "");
  const isWritable = parts.length === 1 && !/[\n"'`\\]/.test(actual) && actual !== "";
  return {
    ...mismatch("message", message, actual),
    correction: isWritable ? { kind: "text", written, text: actual } : refused("the message would change its form"),
  };
}

function occurInOrder(parts: readonly string[], text: string): boolean {
  let from = 0;
  for (const part of parts) {
    const at = text.indexOf(part, from);
    if (at < 0) return false;
    from = at + part.length;
  }
  return true;
}
