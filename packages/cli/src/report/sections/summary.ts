import { countByStatus, failedResults, resultsShownAs, shortCommit } from "@tskeptic/service";
import type { Report, ReporterContext } from "tskeptic/service";
import { describeNothingFound, foundNothing } from "../run-failures.ts";
import { oneLine } from "../text/printable.ts";
import type { TextLayout } from "../text/layout.ts";
import { hanging } from "../text/width.ts";
import { pluralize } from "../text/wording.ts";
import { changedFiles } from "./changes.ts";
import { adviceCounts } from "./warnings.ts";

/** A few labelled facts, and then the report's last line. Scripts read that one, so its form must not change. */
export function summarySection(report: Report, { palette, wrapAt }: TextLayout, context: ReporterContext): string[] {
  if (foundNothing(report)) {
    const message = describeNothingFound(report);
    return [report.ok ? message : `${palette.red(message)} If that is expected, use --pass-with-no-tests.`];
  }
  const facts = {
    Changed: changedFiles(report),
    Against: comparedWith(report),
    Baseline: unrecorded(report),
    Failures: failures(report),
    Passes: partialPasses(report),
    Results: statedResults(report, context),
    Advice: adviceCounts(report, context),
    Time: time(report),
  };
  const margin = Math.max(...Object.keys(facts).map(({ length }) => length)) + 2;
  const factLines = Object.entries(facts).flatMap(([label, texts]) =>
    hanging(palette.dim(label.padEnd(margin)), margin, texts, wrapAt),
  );
  const verdict = palette.bold(report.ok ? palette.green("ok:") : palette.red("FAILED:"));
  return [...factLines, `${verdict} ${counts(report)}`];
}

function unlessNone(amount: number, text: string): string[] {
  return amount > 0 ? [text] : [];
}

function counts({ summary, examples, warnings, bailed = 0 }: Report): string {
  const { rewritten } = countByStatus(examples);
  const denied = warnings.filter((warning) => warning.denied).length;
  const allowed = warnings.filter((warning) => !warning.advice).length - denied;
  return [
    `${summary.passed} passed`,
    `${summary.failed - rewritten} failed`,
    ...unlessNone(rewritten, `${rewritten} rewritten`),
    ...unlessNone(summary.ignored, `${summary.ignored} ignored`),
    ...unlessNone(summary.known, `${summary.known} known`),
    ...unlessNone(summary.filtered, `${summary.filtered} filtered out`),
    ...unlessNone(bailed, `${bailed} untested after --bail`),
    ...unlessNone(allowed, pluralize(allowed, "warning")),
    ...unlessNone(denied, pluralize(denied, "denied warning")),
  ].join(", ");
}

function comparedWith({ against, examples }: Report): string[] {
  if (!against) return [];
  const { ref, commit, unrecorded } = against;
  const note = unlessNone(unrecorded, `${unrecorded} new or edited, held only to sure mistakes`);
  const { length } = examples.filter(({ tolerated }) => tolerated);
  return [
    [`${oneLine(ref)} (${shortCommit(commit)})`, ...note].join("; "),
    ...unlessNone(length, `${pluralize(length, "new failure")} tolerated and counted as known (--show-fragments)`),
  ];
}

function unrecorded({ baseline }: Report): string[] {
  const count = baseline?.unrecorded ?? 0;
  return unlessNone(count, `${pluralize(count, "example")} not recorded: new, edited or never accepted`);
}

/** If all are sure mistakes, the last line says enough. */
function failures({ examples }: Report): string[] {
  const { failed, doubtful, fragment, environment } = countByStatus(examples);
  const unlisted = failedResults(examples).filter(({ newPlaceholders }) => newPlaceholders).length;
  const worse = resultsShownAs(examples, "failed").filter(({ regression }) => regression).length;
  const sure = [pluralize(failed - unlisted, "sure mistake"), ...unlessNone(worse, `(${worse} got worse unedited)`)];
  const others = [
    ...unlessNone(unlisted, `${unlisted} with a new placeholder`),
    ...unlessNone(doubtful, `${doubtful} worth a look`),
    ...unlessNone(fragment, pluralize(fragment, "fragment")),
    ...unlessNone(environment, `${environment} environment`),
  ];
  return unlessNone(others.length + worse, [sure.join(" "), ...others].join(", "));
}

/** The examples that passed without being run, or without being type-checked. */
function partialPasses({ examples, summary: { cached = 0 } }: Report): string[] {
  const notRun = examples.filter(({ checkedOnly, typesUnchecked }) => checkedOnly && !typesUnchecked).length;
  const notChecked = examples.filter(({ typesUnchecked }) => typesUnchecked).length;
  return [
    ...unlessNone(cached, `${cached} cached (--no-cache runs all)`),
    ...unlessNone(notRun, `${notRun} only type-checked`),
    ...unlessNone(notChecked, `${notChecked} in JavaScript not type-checked (see checkJs)`),
  ];
}

function statedResults({ statements: { checked, unchecked } }: Report, { showUnchecked }: ReporterContext): string[] {
  const text = `${pluralize(checked, "stated result")} checked`;
  if (unchecked.length === 0) return unlessNone(checked, text);
  const holding = unchecked.filter(({ wouldHold }) => wouldHold).length;
  return [
    `${text}, ${unchecked.length} unchecked${showUnchecked ? "" : " (--show-unchecked)"}`,
    ...unlessNone(holding, `${pluralize(holding, "bare value")} would hold with "bareValues": true`),
  ];
}

function time({ compilers, timings }: Report): string[] {
  const names = compilers.map(({ name, version }) => `${name} TypeScript ${oneLine(version)}`);
  return [duration(timings.total) + (names.length > 0 ? `, with ${names.join(" and ")}` : "")];
}

function duration(milliseconds: number): string {
  const seconds = milliseconds / 1000;
  return `${seconds.toFixed(seconds < 10 ? 2 : 1)}s`;
}
