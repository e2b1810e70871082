import { fstatSync, writeFileSync } from "node:fs";
import type { Sink } from "tskeptic/service";

/** Standard output, on which each write that fails gives an `error` event. */
export function standardOutput(): Sink {
  const { stdout } = process;
  if (!fstatSync(stdout.fd).isFile()) return stdout;
  // When a disk takes only the start of a text, Node's own stream drops the rest and reports no error.
  return {
    write(text) {
      try {
        writeFileSync(stdout.fd, text);
      } catch (error) {
        stdout.emit("error", error);
      }
    },
  };
}
