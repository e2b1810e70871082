import type { ReporterContext } from "../../model/reporter.ts";
import { choosePalette, PLAIN, type Palette } from "./palette.ts";

/** What it takes to lay a problem out. */
export interface View {
  palette: Palette;
  columns: number;
  /** Where prose is wrapped. Only a terminal needs it: in a log, a whole line is easier to search for. */
  wrapAt: number;
  linesOf(file: string): readonly string[] | undefined;
}

/** Where no terminal gives a width: that of a CI log. */
const DEFAULT_COLUMNS = 120;

/** A view for text that another program will show. It remembers documents, so make a new one for each run. */
export function plainView(readDocument: ReporterContext["readDocument"]): View {
  const documents = new Map<string, string[] | undefined>();
  return {
    palette: PLAIN,
    columns: DEFAULT_COLUMNS,
    wrapAt: Infinity,
    linesOf(file) {
      if (!documents.has(file)) documents.set(file, readDocument(file)?.split(/\r\n|\r|\n/));
      return documents.get(file);
    },
  };
}

/** A view with the sink's colours and width. */
export function sinkView(context: ReporterContext): View {
  return {
    ...plainView((file) => context.readDocument(file)),
    palette: choosePalette(context),
    columns: context.sink.columns || DEFAULT_COLUMNS,
    wrapAt: (context.sink.isTTY && context.sink.columns) || Infinity,
  };
}
