import { runningFiles, templateFilesOf, wordsOf, type Resolver, type Unit } from "@tskeptic/core";
import {
  importsAffectedExport,
  mayRead,
  traceCode,
  type Candidate,
  type DependencyGraph,
  type FileImport,
  type Impact,
} from "@tskeptic/service";
import type { ReadingInputs } from "./second-reading.ts";

/** An example as it was when it was last tested. */
export interface TestedExample {
  candidate: Candidate;
  /** Unset if the example was not assembled, as when it is ignored. */
  unit: Unit | undefined;
  failed: boolean;
  /** A module that it loads may be invalid, though it uses nothing of that module. */
  threwSyntaxError: boolean;
  secondReading: ReadingInputs;
  /** Unset until they have been traced, which is done after the report. */
  imports?: FileImport[];
}

/** One batch of changes on disk, and what follows from it. */
interface ChangeSummary {
  changed: ReadonlySet<string>;
  /** The changed files that are not source. */
  dataFiles: readonly string[];
  impact: Impact;
}

/** The workspace's files that a unit imports. They are added to `graph`, with all that they import in turn. */
export function traceImports(unit: Unit, graph: DependencyGraph, resolver: Resolver): FileImport[] {
  return runningFiles(unit).flatMap((file) => traceCode(file, graph, resolver));
}

/** Whether a change outside an example's own document can alter its verdict. `fingerprintOf` covers the document. */
export function isAffected(tested: TestedExample, { changed, dataFiles, impact }: ChangeSummary): boolean {
  const { candidate, unit, imports = [] } = tested;
  const { path, example } = candidate;

  if (importsAffectedExport(imports, impact)) return true;

  if (tested.threwSyntaxError && impact.files.size > 0) return true;

  // A source file that cannot be parsed fails its examples, whatever they import.
  if (changed.has(path) && impact.files.has(path)) return true;

  const copiesAffectedModule = unit?.copy !== undefined && impact.files.has(path);
  if (copiesAffectedModule) return true;

  const hasTemplate = example.attributes.template !== undefined;
  if (hasTemplate && templateFilesOf(path).some((file) => changed.has(file))) return true;

  const includesChangedFile = unit?.main.segments.some(({ file }) => file !== path && changed.has(file));
  if (includesChangedFile) return true;

  const code = unit?.main.text ?? example.code.text;
  return mentionsAny(code, impact.addedOrRemovedExports) || mayRead(code, dataFiles);
}

function mentionsAny(code: string, names: ReadonlySet<string>): boolean {
  return names.size > 0 && [...wordsOf(code)].some((word) => names.has(word));
}
