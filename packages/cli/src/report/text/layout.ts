import { getOrCreate } from "@tskeptic/core";
import type { ReporterContext } from "tskeptic/service";
import { choosePalette, PLAIN, type Palette } from "./palette.ts";

/** The colours, the width and the documents' lines that text is laid out with. */
export interface TextLayout {
  palette: Palette;
  columns: number;
  /** Where prose is wrapped. Only a terminal needs it: in a log, a whole line is easier to search for. */
  wrapAt: number;
  linesOf(file: string): readonly string[] | undefined;
}

/** The width of a CI log. It is used when the sink has none. */
const DEFAULT_COLUMNS = 120;

/** A layout for text that another program will show. It caches documents, so make a new one for each run. */
export function plainLayout(context: Pick<ReporterContext, "readDocument">): TextLayout {
  const documents = new Map<string, string[] | undefined>();
  return {
    palette: PLAIN,
    columns: DEFAULT_COLUMNS,
    wrapAt: Infinity,
    linesOf: (file) => getOrCreate(documents, file, () => context.readDocument(file)?.split(/\r\n|\r|\n/)),
  };
}

/** A layout with the sink's colours and width. */
export function sinkLayout(context: ReporterContext): TextLayout {
  const { isTTY, columns } = context.sink;
  return {
    ...plainLayout(context),
    palette: choosePalette(context),
    columns: columns || DEFAULT_COLUMNS,
    wrapAt: isTTY && columns ? columns : Infinity,
  };
}
