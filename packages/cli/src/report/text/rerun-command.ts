import { displayStatusOf } from "@tskeptic/service";
import type { Result } from "tskeptic/service";
import { oneLine } from "./printable.ts";

/** The command that tests one example alone, quoted for this platform's shell. */
export function rerunCommand(start: readonly string[], result: Result): string {
  const { file, line } = result;
  // A path that begins with a dash would be read as a flag.
  const path = file.startsWith("-") ? `./${file}` : file;
  const flags = displayStatusOf(result) === "failed" ? [] : ["--show-fragments"];
  return commandLine([...start, ...flags, `${path}:${line}`]);
}

export function commandLine(words: readonly string[]): string {
  return oneLine(words.map(quote).join(" "));
}

function quote(word: string): string {
  if (/^[\p{L}\p{N}_@+=:,./-]+$/u.test(word)) return word;
  return process.platform === "win32" ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
