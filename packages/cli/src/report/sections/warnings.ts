import type { Report } from "tskeptic/service";
import { oneLine, printable } from "../text/printable.ts";
import type { TextLayout } from "../text/layout.ts";
import { clip } from "../text/width.ts";
import { splitFirstLine } from "../text/wording.ts";
import { BODY_INDENT, groupByFile, type FileMessage } from "./by-file.ts";

export function warningsSection({ warnings }: Report, layout: TextLayout): string[] {
  const messages = warnings.map((warning): FileMessage => {
    const { first, rest: body } = splitFirstLine(printable(warning.message));
    const level = warning.denied ? "error" : "warning";
    return { place: warning, level, headline: `${first} (${oneLine(warning.rule)})`, body };
  });
  return groupByFile(messages, layout);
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
