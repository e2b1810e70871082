import { isAbsolute } from "node:path";
import {
  locate,
  runningFiles,
  sourceOffset,
  type Checked,
  type Location,
  type PackageStages,
  type Role,
  type Unit,
} from "@tskeptic/core";
import type { Frame } from "tskeptic/runner";
import type { Documents } from "../project/documents.ts";
import { isCompiled, PROBE } from "../session/unit-host.ts";

/** A frame in the text that someone wrote. One with a role is in the Unit. */
export interface MappedFrame extends Location {
  name?: string;
  role?: Role;
}

/** Takes frames back through the compiler and assembly. Those in generated code and in Node are dropped. */
export async function mapFrames(
  frames: readonly Frame[],
  unit: Unit,
  { emitted = {} }: Checked,
  { library }: PackageStages,
  documents: Documents,
): Promise<MappedFrame[]> {
  const files = runningFiles(unit);
  const map = async ({ file, line, column, name }: Frame): Promise<MappedFrame | undefined> => {
    const own = files.find(({ path }) => path === file);
    if (own) {
      const start = emitted[file] && sourceOffset(emitted[file], own.text, line, column);
      if (own === unit.copy)
        return start === undefined
          ? undefined
          : { file: unit.main.segments.find(({ role }) => role === "own")!.file, start, end: start, name };
      const location = start === undefined || start < own.preludeEnd ? undefined : locate(own, { start, end: start });
      return location && { ...location, name };
    }
    if (!isAbsolute(file) || file === PROBE || documents.get(file).unreadable) return undefined;
    const compiled = isCompiled(file) ? await library.compile(file) : undefined;
    const start =
      compiled && "code" in compiled
        ? sourceOffset(compiled, documents.get(file).text, line, column)
        : documents.linesOf(file).offsetAt(line, column);
    return start === undefined ? undefined : { file, start, end: start, name };
  };
  return (await Promise.all(frames.map(map))).filter((frame) => frame !== undefined);
}
