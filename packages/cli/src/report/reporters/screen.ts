import type { Sink } from "tskeptic/service";

const ERASE_LINE = "\r\x1b[2K";
const DEFAULT_COLUMNS = 80;

/** Keeps lines whole when progress, examples' output and the report take turns on one sink. */
export class Screen {
  readonly #sink: Sink;
  /** Who left the current line unfinished. */
  #writer: string | undefined;
  #showsStatus = false;
  #hasOutput = false;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  get columns(): number {
    return this.#sink.columns || DEFAULT_COLUMNS;
  }

  /** Whether anything but a status line has been written. */
  get hasOutput(): boolean {
    return this.#hasOutput;
  }

  /** Writes text that may stop within a line. Only the same writer continues that line. */
  append(writer: string, text: string): void {
    if (text === "") return;
    const interrupts = this.#writer !== undefined && this.#writer !== writer;
    const erase = this.#showsStatus ? ERASE_LINE : "";
    const lineBreak = interrupts ? "\n" : "";
    this.#sink.write(erase + lineBreak + text);
    this.#writer = text.endsWith("\n") ? undefined : writer;
    this.#showsStatus = false;
    this.#hasOutput = true;
  }

  print(lines: readonly string[]): void {
    this.append("", lines.map((line) => `${line}\n`).join(""));
  }

  /** Shows a line that the next write replaces. It must fit the terminal's width. */
  showStatus(line: string): void {
    if (this.#writer !== undefined) return;
    this.#sink.write(ERASE_LINE + line);
    this.#showsStatus = true;
  }

  clearStatus(): void {
    if (this.#showsStatus) this.#sink.write(ERASE_LINE);
    this.#showsStatus = false;
  }
}
