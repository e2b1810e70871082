import type { Report } from "../../model/report.ts";
import { oneLine, printable } from "../text/printable.ts";
import type { View } from "../text/view.ts";
import { clip } from "../text/width.ts";
import { BODY_INDENT, groupByFile, type Entry } from "./by-file.ts";

export function warningsSection({ warnings }: Report, view: View): string[] {
  const entries = warnings.map((warning): Entry => {
    const [first, ...body] = printable(warning.message).split("\n");
    const level = warning.denied ? "error" : "warning";
    return { place: warning, level, headline: `${first} (${oneLine(warning.rule)})`, body };
  });
  return groupByFile(entries, view);
}

export function uncheckedSection({ statements }: Report, view: View): string[] {
  const entries = statements.unchecked.map((statement): Entry => ({
    place: statement,
    level: "info",
    headline: `Not checked: ${oneLine(statement.reason)}`,
    body: [clip(oneLine(statement.text), view.columns - BODY_INDENT.length)],
  }));
  return groupByFile(entries, view);
}
