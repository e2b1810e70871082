import type { Sink } from "../model/reporter.ts";

// GitHub's runner obeys `::command` at the start of a line, after any blanks, and `##[command]` anywhere.
const LAST_CHARACTER_OF_MARKER = /:(?<=^(?:[^\S\n]|\p{Cf})*::)|\[(?<=##\[)/gmu;
const LEADING_BLANKS = /^[\s\p{Cf}]+/u;

/** A sink through which no text can start a workflow command, even one that arrives in pieces. */
export function guardWorkflowCommands(sink: Sink): Sink {
  // As much of the unfinished line as could begin a marker.
  let begun = "";
  return {
    isTTY: sink.isTTY,
    get columns() {
      return sink.columns;
    },
    write(text) {
      const safe = (begun + text).replace(LAST_CHARACTER_OF_MARKER, "\\$&");
      const written = sink.write(safe.slice(begun.length));
      const line = safe.slice(safe.lastIndexOf("\n") + 1).replace(LEADING_BLANKS, "");
      begun = line.length > 2 ? `.${line.slice(-2)}` : line;
      return written;
    },
  };
}
