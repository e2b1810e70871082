// Leads from a place in a document to the Units that have it, and back.
import {
  checkedFiles,
  diskPath,
  locate,
  segmentAt,
  statOf,
  type Disk,
  type Location,
  type Spot,
  type Unit,
  type UnitFile,
} from "@tskeptic/core";

/** A Unit, and the document that its example is in. */
export interface PlacedUnit {
  unit: Unit;
  path: string;
}

/** A place in a document or a source file, and whether the compiler had it from an example. */
export interface Found extends Location {
  isInExample: boolean;
}

/** Each place in a Unit that stands at an offset of a document. One that only ends there comes last. */
export function spotsIn({ unit, path }: PlacedUnit, { file, offset }: Spot): Spot[] {
  const matches = checkedFiles(unit).flatMap((unitFile) =>
    unitFile.segments
      .filter((segment) => segment.file === file && segment.offset <= offset)
      .map((segment) => ({ unitFile, segment, within: offset - segment.offset }))
      .filter(({ segment, within }) => within <= segment.length),
  );
  const endsThere = ({ segment, within }: (typeof matches)[number]): number => Number(within === segment.length);
  const spots = matches
    .sort((a, b) => endsThere(a) - endsThere(b))
    .map(({ unitFile, segment, within }) => ({ file: unitFile.path, offset: segment.at + within }));
  return unit.copy && file === path ? [...spots, { file: unit.copy.path, offset }] : spots;
}

/** The files that a Program needs for some Units. */
export function filesOf(units: readonly PlacedUnit[]): UnitFile[] {
  return units.flatMap(({ unit }) => [...checkedFiles(unit), ...(unit.copy ? [unit.copy] : [])]);
}

/** Gives a function that finds where the compiler's places are written. Generated text is written nowhere. */
export function finderFor(units: readonly PlacedUnit[], disk: Disk): (at: Location) => Found[] {
  const unitFiles = new Map(units.flatMap(({ unit }) => checkedFiles(unit).map((file) => [file.path, file])));
  const originals = new Map(units.flatMap(({ unit, path }) => (unit.copy ? [[unit.copy.path, path]] : [])));
  return ({ file, start, end }) => {
    const unitFile = unitFiles.get(file);
    if (!unitFile) {
      const path = originals.get(file) ?? diskPath(file);
      return disk.isUnsaved(path) || statOf(path) ? [{ file: path, start, end, isInExample: false }] : [];
    }
    const segment = segmentAt(unitFile, start);
    const at = segment && start < segment.at + segment.length ? locate(unitFile, { start, end }) : undefined;
    return at ? [{ file: at.file, start: at.start, end: at.end, isInExample: true }] : [];
  };
}
