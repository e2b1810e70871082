// Finds each example's record. A record follows its example within its document, and to another.
import { join } from "node:path";
import { getOrCreate, groupBy, isDocumentPath, statOf, type Parsers } from "@tskeptic/core";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import { fileOf, hashOf } from "./entries.ts";
import type { ExampleRecord } from "./record.ts";

export interface Pairing {
  /** What the example is recorded as. */
  id: string;
  /** Those that may be its own. There are several after a merge, or if a copy of it has come or gone. */
  records: readonly ExampleRecord[];
  /** Its document has more copies of it than were recorded, so it may be the new one. */
  mayBeNew: boolean;
}

/** By example, what it is recorded as. `found` has all the examples of its documents. */
export function idsOf(found: readonly Candidate[]): Map<Candidate, string> {
  const hashed = found.map((candidate) => ({ candidate, hash: hashOf(candidate.example) }));
  const groups = groupBy(hashed, ({ candidate, hash }) => `${hash} ${candidate.path}`);
  return new Map(
    [...groups.values()].flatMap((copies) =>
      copies.map(({ candidate, hash }, index) => [
        candidate,
        copies.length > 1 ? `${hash} ${index + 1}/${copies.length}` : hash,
      ]),
    ),
  );
}

function partsOf(id: string): { hash: string; copies: number } {
  const [hash = "", , copies = "1"] = id.split(/[ /]/);
  return { hash, copies: Number(copies) };
}

export async function pairWithRecords(
  found: readonly Candidate[],
  all: readonly ExampleRecord[],
  { project, parsers }: { project: Project; parsers: Parsers },
): Promise<Map<Candidate, Pairing>> {
  const byHash = groupBy(all, ({ id }) => partsOf(id).hash);
  const hashesByFile = new Map<string, Promise<Set<string>>>();
  const movedFromElsewhere = async (hash: string): Promise<ExampleRecord[]> => {
    const moved: ExampleRecord[] = [];
    for (const record of byHash.get(hash) ?? []) {
      const hashes = await getOrCreate(hashesByFile, record.file, (file) => hashesIn(file, project, parsers));
      if (!hashes.has(hash)) moved.push(record);
    }
    return moved;
  };

  const pairings = new Map<Candidate, Pairing>();
  for (const [candidate, id] of idsOf(found)) {
    const { hash, copies } = partsOf(id);
    const file = fileOf(candidate.path, project);
    const own = byHash.get(hash)?.filter((record) => record.file === file) ?? [];
    const ofAnyCopy = own.length > 0 ? own : await movedFromElsewhere(hash);
    const exact = ofAnyCopy.filter((record) => record.id === id);
    const records = exact.length > 0 ? exact : ofAnyCopy.filter((record) => partsOf(record.id).copies !== copies);
    pairings.set(candidate, { id, records, mayBeNew: records.every((record) => partsOf(record.id).copies < copies) });
  }
  return pairings;
}

/** A run may cover part of the project, so the document is read whether or not it is selected. */
async function hashesIn(file: string, { workspace, documents }: Project, parsers: Parsers): Promise<Set<string>> {
  const path = join(workspace.root.directory, file);
  if (!isDocumentPath(path) || !statOf(path)) return new Set();
  const { examples } = await parsers.extract(documents.get(path), workspace);
  return new Set(examples.map(hashOf));
}
