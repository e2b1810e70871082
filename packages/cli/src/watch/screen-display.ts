import type { Report, Reporter } from "tskeptic/service";
import { resultsShownAs, type Flags, type Project, type RerunCause } from "@tskeptic/service";
import { choosePalette, type Palette } from "../report/text/palette.ts";
import { oneLine } from "../report/text/printable.ts";
import { wrap } from "../report/text/width.ts";
import { pluralize } from "../report/text/wording.ts";
import { createOutputs } from "../terminal/outputs.ts";
import { printError, type Terminal } from "../terminal/terminal.ts";
import type { Display } from "./display.ts";
import { KEYS } from "./keys.ts";

const CLEAR_SCREEN = "\x1b[H\x1b[2J";
const CLEAR_SCROLLBACK = "\x1b[3J";
const FILES_NAMED = 3;
const EXAMPLES_NAMED = 5;

/** For a terminal: each run replaces the one before it, and shows all that still fails. */
export class ScreenDisplay implements Display {
  readonly #terminal: Terminal;
  readonly #flags: Flags;
  readonly #palette: Palette;
  /** Unset for a rerun that found no change, which leaves the screen as it is. */
  #run: { reporter: Reporter; reason: string } | undefined;
  #hasDrawn = false;

  constructor(terminal: Terminal, flags: Flags) {
    this.#flags = flags;
    this.#terminal = terminal;
    this.#palette = choosePalette({ env: terminal.env, sink: terminal.stdout });
  }

  reporterFor(project: Project, cause: RerunCause | undefined): Reporter {
    // The report is of all that is watched, whichever examples this run selects.
    const reporter = createOutputs(project, this.#terminal.stdout, this.#terminal.env, this.#flags);
    const reason = cause ? describeCause(cause, project) : "";
    return (event) => {
      if (event.type === "start") {
        const isIdle = cause?.changed.length === 0 && event.examples.length === 0;
        this.#run = isIdle ? undefined : { reporter, reason };
        if (!isIdle) this.#begin(cause ? "RERUN" : "WATCH", reason || oneLine(project.cwd));
      }
      this.#run?.reporter(event);
    };
  }

  showReport(latest: Report, standing: Report): void {
    if (!this.#run) return;
    const { reporter, reason } = this.#run;
    reporter({ type: "end", report: standing });
    this.#printUnnamed(standing);
    const all = pluralize(standing.examples.length, "example");
    const isPartial = latest.examples.length < standing.examples.length;
    // A long report pushes the first line off the screen, so the reason is given again.
    this.#printWaiting(standing.ok, [reason, isPartial ? `Tested ${latest.examples.length} of ${all}.` : ""]);
  }

  showError(error: unknown): void {
    this.#begin("WATCH", "The examples cannot be tested.");
    printError(error, this.#terminal);
    this.#printWaiting(false, []);
  }

  #begin(label: string, text: string): void {
    // Scrolling up then shows the current failures alone. The first run leaves what the user had there.
    this.#terminal.stdout.write(CLEAR_SCREEN + (this.#hasDrawn ? CLEAR_SCROLLBACK : ""));
    this.#hasDrawn = true;
    this.#printBlock(this.#palette.cyan(this.#badge(label)), [text]);
    this.#terminal.stdout.write("\n");
  }

  /** The report only counts these. */
  #printUnnamed({ examples }: Report): void {
    const results = resultsShownAs(examples, "fragment", "environment");
    if (results.length === 0) return;
    const lines = results.slice(0, EXAMPLES_NAMED).map((result) => `${oneLine(result.name)}: ${result.diagnosis}`);
    const more = results.length > EXAMPLES_NAMED ? [`and ${results.length - EXAMPLES_NAMED} more`] : [];
    this.#terminal.stdout.write(`\n${["Failing, and not accepted", ...lines, ...more].join("\n  ")}\n`);
  }

  #printWaiting(isOk: boolean, facts: readonly string[]): void {
    const { green, red } = this.#palette;
    const keys = KEYS.map(({ key, does }) => `${key} to ${does}`).join(", ");
    const hint = this.#terminal.keyboard ? [`Press ${keys}.`] : [];
    this.#terminal.stdout.write("\n");
    const status = [...facts, "Waiting for changes."].filter(Boolean).join(" ");
    this.#printBlock(isOk ? green(this.#badge("PASS ")) : red(this.#badge("FAIL ")), [status], hint);
  }

  #badge(label: string): string {
    return this.#palette.inverse(this.#palette.bold(` ${label} `));
  }

  /** Prints text beside a badge, and dim hints below that. */
  #printBlock(badge: string, texts: readonly string[], hints: readonly string[] = []): void {
    const { stdout } = this.#terminal;
    const margin = " ".repeat(" RERUN  ".length);
    const wrapped = (text: string): string[] => wrap(text, (stdout.columns || Infinity) - margin.length);
    const lines = [...texts.flatMap(wrapped), ...hints.flatMap(wrapped).map(this.#palette.dim)];
    stdout.write(`${badge} ${lines.join(`\n${margin}`)}\n`);
  }
}

function describeCause({ changed, everything }: RerunCause, { documents }: Project): string {
  if (everything) return `Every example is affected, since ${oneLine(everything)}`;
  if (changed.length === 0) return "";
  const names = changed.slice(0, FILES_NAMED).map((path) => oneLine(documents.nameOf(path)));
  const others = changed.length > FILES_NAMED ? [pluralize(changed.length - FILES_NAMED, "other file")] : [];
  return `${new Intl.ListFormat("en-GB").format([...names, ...others])} changed.`;
}
