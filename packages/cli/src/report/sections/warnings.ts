import { groupBy } from "@tskeptic/core";
import type { Report, ReporterContext } from "tskeptic/service";
import { oneLine, printable } from "../text/printable.ts";
import type { TextLayout } from "../text/layout.ts";
import { clip } from "../text/width.ts";
import { splitFirstLine } from "../text/wording.ts";
import { BODY_INDENT, groupByFile, type FileMessage } from "./by-file.ts";

/** So much advice is printed for each rule. More would bury what fails. */
const ADVICE_SHOWN = 5;

export function warningsSection({ warnings }: Report, layout: TextLayout, context: ReporterContext): string[] {
  const byRule = groupBy(
    warnings.filter(({ advice }) => advice && !context.showAdvice),
    ({ rule }) => rule,
  );
  const hidden = new Set([...byRule.values()].flatMap((advice) => advice.slice(ADVICE_SHOWN)));
  const messages = warnings
    .filter((warning) => !hidden.has(warning))
    .map((warning): FileMessage => {
      const { first, rest: body } = splitFirstLine(printable(warning.message));
      const level = (warning.denied && "error") || (warning.advice && "info") || "warning";
      return { place: warning, level, headline: `${first} (${oneLine(warning.rule)})`, body };
    });
  return groupByFile(messages, layout);
}

/** For the summary: how much advice each rule has. */
export function adviceCounts({ warnings }: Report, { showAdvice }: ReporterContext): string[] {
  const byRule = [
    ...groupBy(
      warnings.filter(({ advice }) => advice),
      ({ rule }) => rule,
    ),
  ];
  const isCut = !showAdvice && byRule.some(([, advice]) => advice.length > ADVICE_SHOWN);
  const counts = byRule.map(([rule, advice]) => `${advice.length} ${oneLine(rule)}`).join(", ");
  return counts ? [counts + (isCut ? " (--show-advice prints all)" : "")] : [];
}

export function uncheckedSection({ statements }: Report, layout: TextLayout): string[] {
  const messages = statements.unchecked.map((statement): FileMessage => ({
    place: statement,
    level: "info",
    headline: `Not checked: ${oneLine(statement.reason)}`,
    body: [clip(oneLine(statement.text), layout.columns - BODY_INDENT.length)],
  }));
  return groupByFile(messages, layout);
}
