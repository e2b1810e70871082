import { pathToFileURL } from "node:url";
import {
  decodedMappings,
  encodedMap,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  TraceMap,
  type SourceMapSegment,
} from "@jridgewell/trace-mapping";
import { locate, type UnitFile } from "../model/unit.ts";
import { LineIndex } from "../base/text/lines.ts";
import type { Emitted } from "../model/checked.ts";

const COMPILER_LINE_END = /\r\n?|[\n\u2028\u2029]/g;

/** The offset in `source` of a line and column of its emitted code, both of which start at 1. */
export function sourceOffset(emitted: Emitted, source: string, line: number, column: number): number | undefined {
  const map = traceMapOf(emitted);
  const needle = { line, column: Math.max(0, column - 1) };
  const before = originalPositionFor(map, needle);
  const original = before.source === null ? originalPositionFor(map, { ...needle, bias: LEAST_UPPER_BOUND }) : before;
  if (original.source === null) return undefined;
  return new LineIndex(source, COMPILER_LINE_END).offsetAt(original.line, original.column + 1);
}

/** A source map from a file's emitted code to that file. */
export function fileSourceMap({ mappings }: Emitted, path: string): string {
  return JSON.stringify({ version: 3, sources: [pathToFileURL(path).href], names: [], mappings });
}

/** A source map from a Unit's emitted code to the documents that it was assembled from. */
export function unitSourceMap(emitted: Emitted, file: UnitFile, linesOf: (path: string) => LineIndex): string {
  const paths = [...new Set(file.segments.map((segment) => segment.file))];
  const lines = new LineIndex(file.text, COMPILER_LINE_END);
  const mappings = decodedMappings(traceMapOf(emitted)).map((line) =>
    line.map(([generated, , sourceLine = 0, sourceColumn = 0]): SourceMapSegment => {
      const start = lines.offsetAt(sourceLine + 1, sourceColumn + 1);
      const location = locate(file, { start, end: start });
      if (!location) return [generated];
      const position = linesOf(location.file).positionAt(location.start);
      return [generated, paths.indexOf(location.file), position.line - 1, position.column - 1];
    }),
  );
  const sources = paths.map((path) => pathToFileURL(path).href);
  return JSON.stringify(encodedMap(new TraceMap({ version: 3, sources, names: [], mappings })));
}

function traceMapOf({ mappings }: Emitted): TraceMap {
  return new TraceMap({ version: 3, mappings, sources: ["source"], names: [] });
}
