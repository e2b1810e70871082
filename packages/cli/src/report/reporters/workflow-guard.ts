import type { Sink } from "tskeptic/service";

// GitHub's runner obeys `::command` at the start of a line, after any blanks, and `##[command]` anywhere.
const LAST_CHARACTER_OF_MARKER = /:(?<=^(?:[^\S\n]|\p{Cf})*::)|\[(?<=##\[)/gmu;
const LEADING_BLANKS = /^[\s\p{Cf}]+/u;

/** A sink through which no text can start a workflow command, even one that arrives in pieces. */
export function guardWorkflowCommands(sink: Sink): Sink {
  // The end of the unfinished line, which the next write could complete to a marker.
  let lineTail = "";
  return {
    isTTY: sink.isTTY,
    get columns() {
      return sink.columns;
    },
    write(text) {
      const safe = (lineTail + text).replace(LAST_CHARACTER_OF_MARKER, "\\$&");
      const written = sink.write(safe.slice(lineTail.length));
      const line = safe.slice(safe.lastIndexOf("\n") + 1).replace(LEADING_BLANKS, "");
      // The dot stands for earlier text, after which `::` is not at the start of the line.
      lineTail = line.length > 2 ? `.${line.slice(-2)}` : line;
      return written;
    },
  };
}
