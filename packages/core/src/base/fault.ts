import { reasonOf } from "./errors.ts";

const FRAMES_SHOWN = 3;

/** Words an error that tskeptic did not expect while it worked on `subject`, with all that a report of it needs. */
export function describeFault(error: unknown, subject: "example" | "document"): string {
  const { name = "Error", stack = "" } = error instanceof Error ? error : {};
  // Node's own frames, and those of built-in functions, name no file.
  const frames = stack.split("\n").filter((line) => /^ +at .*\.[cm]?[jt]s:\d+:\d+\)?$/.test(line));
  return [
    `This is a fault of tskeptic, and not of the ${subject}. ${name}: ${reasonOf(error)}`,
    ...frames.slice(0, FRAMES_SHOWN).map(withoutFolder),
  ].join("\n");
}

/** Where tskeptic is installed is no help in finding the fault, and would differ from one machine to the next. */
function withoutFolder(frame: string): string {
  return frame.trim().replace(/(?:file:|\b[a-z]:)?[\\/].*[\\/]/i, "");
}
