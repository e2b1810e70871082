import { isAbsolute } from "node:path";
import {
  isInPrelude,
  locate,
  runningFiles,
  sourceOffset,
  type Emitted,
  type Location,
  type Role,
  type UnitFile,
} from "@tskeptic/core";
import type { Frame } from "tskeptic/runner";
import type { Evidence, MappedFrame } from "../judge/evidence.ts";
import { isCompiled, PROBE } from "../session/unit-host.ts";
import type { PackageContext } from "./context.ts";

/** Takes frames back through the compiler and assembly. Those in generated code and in Node are dropped. */
export async function mapFrames(
  frames: readonly Frame[],
  evidence: Evidence,
  context: PackageContext,
  transformedByVite: (path: string) => Emitted | undefined,
): Promise<MappedFrame[]> {
  const files = runningFiles(evidence.unit);
  const map = async (frame: Frame): Promise<MappedFrame | undefined> => {
    const file = files.find(({ path }) => path === frame.file);
    const transformed = transformedByVite(frame.file);
    const location = file
      ? locateInUnit(frame, file, evidence, transformed)
      : await locateOnDisk(frame, context, transformed);
    return location && { ...location, place: context.project.documents.placeOf(location), name: frame.name };
  };
  const mapped = await Promise.all(frames.map(map));
  return mapped.filter((frame) => frame !== undefined);
}

function locateInUnit(
  { line, column }: Frame,
  file: UnitFile,
  { source, unit, checked }: Evidence,
  transformed: Emitted | undefined,
): (Location & { role?: Role }) | undefined {
  const emitted = transformed ?? checked.emitted?.[file.path];
  const start = emitted && sourceOffset(emitted, file.text, line, column);
  if (start === undefined) return undefined;
  // The copy only adds to the end of its document, so the offsets are the same.
  if (file === unit.copy) return { file: source.path, start, end: start };
  return isInPrelude(file, start) ? undefined : locate(file, { start, end: start });
}

async function locateOnDisk(
  { file, line, column }: Frame,
  { stages, project: { documents } }: PackageContext,
  transformed: Emitted | undefined,
): Promise<Location | undefined> {
  if (!isAbsolute(file) || file === PROBE || documents.get(file).unreadable) return undefined;
  const compiled = transformed ?? (isCompiled(file) ? await stages.library.compile(file) : undefined);
  const start =
    compiled && "code" in compiled
      ? sourceOffset(compiled, documents.get(file).text, line, column)
      : documents.linesOf(file).offsetAt(line, column);
  if (start === undefined) return undefined;
  // A tarball's file is shown where it can be edited. Its scratch copy is gone when the report is read.
  const originals = [...stages.environment.tarballs.values()].flatMap((tarball) => tarball.checkoutPath(file) ?? []);
  return { file: originals[0] ?? file, start, end: start };
}
