import { displayStatusOf, type DisplayStatus } from "@tskeptic/service";
import type { Result } from "tskeptic/service";
import type { Palette } from "../text/palette.ts";
import { oneLine } from "../text/printable.ts";
import { pluralize } from "../text/wording.ts";
import type { Screen } from "./screen.ts";

/** Begins to show a run of `total` examples, and returns what to call with each result. */
export type Progress = (screen: Screen, palette: Palette, total: number) => (result: Result) => void;

const MARKS = {
  passed: { word: "ok", dot: ".", colour: "green" },
  failed: { word: "FAILED", dot: "F", colour: "red" },
  doubtful: { word: "doubtful", dot: "?", colour: "yellow" },
  fragment: { word: "fragment", dot: "f", colour: "yellow" },
  environment: { word: "environment", dot: "e", colour: "yellow" },
  rewritten: { word: "rewritten", dot: "u", colour: "cyan" },
  ignored: { word: "ignored", dot: "i", colour: "yellow" },
  known: { word: "known failure", dot: "k", colour: "yellow" },
} as const satisfies Record<DisplayStatus, { word: string; dot: string; colour: keyof Palette }>;

const BAR_WIDTH = 24;
/** A write to a terminal blocks the process, so a run redraws its bar only about this many times. */
const MAX_REDRAWS = 300;

function resultLine(result: Result, palette: Palette): string {
  const { word, colour } = MARKS[displayStatusOf(result)];
  return `test ${oneLine(result.name)} ... ${palette[colour](word)}${result.checkedOnly ? " (not run)" : ""}`;
}

/** A line for each example. */
export const lineProgress: Progress = (screen, palette, total) => {
  return (result) => {
    // The heading is printed with the first result, so that `--list` has none.
    const heading = screen.hasOutput ? [] : [`running ${pluralize(total, "example")}`];
    screen.print([...heading, resultLine(result, palette)]);
  };
};

/** A character for each example. */
export const dotProgress: Progress = (screen, palette) => {
  let done = 0;
  return (result) => {
    const { dot, colour } = MARKS[displayStatusOf(result)];
    done++;
    const endsLine = done % screen.columns === 0;
    screen.append("dots", palette[colour](dot) + (endsLine ? "\n" : ""));
  };
};

/** One line that is redrawn, below a permanent line for each sure mistake. */
export const barProgress: Progress = (screen, palette, total) => {
  const step = Math.ceil(total / MAX_REDRAWS);
  let done = 0;
  let failed = 0;

  const draw = (): void => {
    const counts = `${done}/${total}${failed > 0 ? `, ${failed} failed` : ""}`;
    const room = screen.columns - 1 - `testing  ${counts}`.length;
    if (room < 0) return;
    const width = Math.min(BAR_WIDTH, room);
    const filled = Math.min(width, Math.floor((width * done) / total));
    const style = failed > 0 ? palette.red : palette.green;
    const bar = style("━".repeat(filled)) + palette.dim("─".repeat(width - filled));
    screen.showStatus(`testing ${bar} ${counts}`);
  };

  if (total > 0) draw();
  return (result) => {
    done++;
    const fails = displayStatusOf(result) === "failed";
    if (fails) {
      failed++;
      screen.print([resultLine(result, palette)]);
    }
    const isNearEnd = total - done < step;
    if (fails || isNearEnd || done % step === 0) draw();
  };
};
