// A block that is imported by its title is an example too, and what is wrong with it is reported there. To the example
// that imports it, such a block is a module that cannot be had.
import { basename } from "node:path";
import { CODE_EXTENSION, type Location, type Unit, type UnitFile } from "@tskeptic/core";
import type { CompileError, Finding } from "../model/verdict.ts";
import { isWithinAny } from "./evidence.ts";

type Block = NonNullable<UnitFile["block"]>;

const MISSING_MODULE = 2307;

/** A Unit's compile errors, with one at its import in place of all those in a named block. */
export function errorsOfImporter(
  errors: readonly { error: CompileError; block?: Block }[],
  unit: Unit,
): CompileError[] {
  const broken = new Map(errors.flatMap(({ block }) => (block ? [[block.via, block] as const] : [])));
  const brokenImports = [...broken.keys()].map(({ at }) => at);
  const bindings = unit.files.flatMap(({ block }) => block?.via.bindings ?? []);
  const own = errors.flatMap(({ error, block }) => {
    if (block || isWithinAny(brokenImports, error)) return [];
    const symptom = isWithinAny(bindings, error) ? { ...error.error, isOfNamedBlock: true } : error.error;
    return { ...error, message: withBlockNames(error.message, unit), error: symptom };
  });
  return [...Array.from(broken.values(), uncompiledBlock), ...own];
}

function uncompiledBlock({ name, via: { at, role, specifier } }: Block): CompileError {
  return {
    kind: "compile-error",
    cause: "missing-module",
    code: `TS${MISSING_MODULE}`,
    message: `Cannot import '${specifier}', since the block for ${name} does not compile.`,
    hint: "That block's own result says why.",
    at,
    error: { code: MISSING_MODULE, category: "missing-module", role, text: JSON.stringify(specifier) },
  };
}

/** What stands for a throw as the example's imports were loaded, if it came through a named block. */
export function unloadedBlock({ files }: Unit, frames: readonly Location[]): Finding | undefined {
  const holds = ({ segments }: UnitFile, at: Location): boolean =>
    isWithinAny(
      segments.map(({ file, offset, length }) => ({ file, start: offset, end: offset + length })),
      { at },
    );
  const block = files.find((file) => file.block && frames.some((frame) => holds(file, frame)))?.block;
  if (!block) return undefined;
  const { at, specifier } = block.via;
  return {
    kind: "thrown",
    cause: "missing-module",
    message: `Cannot import '${specifier}', since the block for ${block.name} throws.`,
    at,
    runCause: { kind: "missing-module", specifier, isOwn: true },
  };
}

/** A message, with each imported block under its own name and not that of its module. */
export function withBlockNames(message: string, { files }: Unit): string {
  const stemOf = (path: string): string => basename(path).replace(CODE_EXTENSION, "");
  const rename = (text: string, { path, block, name = block?.name }: UnitFile): string =>
    name === undefined ? text : text.replaceAll(stemOf(path), () => stemOf(name));
  return files.reduce(rename, message);
}
