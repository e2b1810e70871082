import type { Result } from "../../model/report.ts";
import { oneLine } from "./printable.ts";

/** The command that tests one example alone, quoted for this platform's shell. */
export function rerunCommand(start: readonly string[], { file, line }: Result): string {
  const target = `${file.startsWith("-") ? "./" : ""}${file}:${line}`;
  return oneLine([...start, target].map(quote).join(" "));
}

function quote(word: string): string {
  if (/^[\p{L}\p{N}_@+=:,./-]+$/u.test(word)) return word;
  return process.platform === "win32" ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
