// Applies the safe fixes to texts in memory, and tests those again, until no safe fix is left.
import { applyEdits, getOrCreate, groupBy, type Document, type Location } from "@tskeptic/core";
import { compare } from "../model/order.ts";
import type { Mending } from "../model/report.ts";
import type { Remedy } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import { Project } from "../project/project.ts";
import type { Scope } from "../project/scope.ts";
import type { Judged } from "../results/result-collector.ts";
import { Run } from "../run/run.ts";
import type { RunSetup } from "../run/setup.ts";

/** One fix may uncover the next, as a syntax error hides those after it. This only ends a loop. */
const MOST_ROUNDS = 32;

export interface Rounds {
  /** By path, each file's text with all its fixes made. */
  texts: Map<string, string>;
  applied: Applied[];
  /** By document, its examples before any fix, and after the last. */
  found: Map<string, { before: readonly Candidate[]; after: readonly Candidate[] }>;
}

interface Applied {
  fix: Mending["fixes"][number];
  remedy: Remedy;
}

/** `isWanted` narrows the fixes that are made. */
export async function mendInMemory(
  first: Project,
  setup: Pick<RunSetup, "services" | "signal">,
  isWanted: (remedy: Remedy) => boolean = () => true,
): Promise<Rounds> {
  const { unsaved } = first.workspace.disk;
  const rounds: Rounds = { texts: new Map(), applied: [], found: new Map() };
  let project = first;
  let scope: Scope | undefined;
  let allUnwell: Scope | undefined;
  for (let round = 1; ; round++) {
    setup.services.forget(undefined);
    // The cache vouches for the files as they are on disk.
    const run = new Run(project, {
      ...setup,
      usesCache: round === 1 && unsaved.length === 0,
      isTrial: true,
      fixes: "made",
    });
    await run.execute(scope);
    for (const [path, after] of groupBy(run.found, (candidate) => candidate.path)) {
      getOrCreate(rounds.found, path, () => ({ before: after, after })).after = after;
    }
    const chosen = round < MOST_ROUNDS ? withoutClashes(run.judged, project, isWanted) : [];
    const isWhole = scope === allUnwell;
    allUnwell ??= scopeOf(run.judged.filter(isUnwell));
    if (chosen.length === 0) {
      if (isWhole) return rounds;
      // Pages learn names from each other, so a fix on one may show a mistake on another.
      scope = allUnwell;
      continue;
    }

    rounds.applied.push(...chosen);
    const edits = chosen.flatMap(({ remedy }) => remedy.edits);
    for (const [path, own] of groupBy(edits, ({ file }) => file)) {
      rounds.texts.set(path, applyEdits(project.documents.get(path).text, own));
    }
    scope = scopeAfter(run.judged, rounds);
    const mended = Array.from(rounds.texts, ([path, text]): Document => ({ path, text, unsaved: true }));
    project = await Project.load(first.flags, new Map([...unsaved, ...mended].map((item) => [item.path, item])));
  }
}

/** A fix that touches an earlier one's text waits for the next round, which finds whether it is still needed. */
function withoutClashes(
  judged: readonly Judged[],
  { documents }: Project,
  isWanted: (remedy: Remedy) => boolean,
): Applied[] {
  const taken = new Map<string, Location[]>();
  const clashes = ({ file, start, end }: Location): boolean =>
    taken.get(file)?.some((other) => other.start <= end && start <= other.end) ?? false;
  const safe = judged.flatMap(({ verdict: { remedies = [] } }) =>
    remedies.filter((remedy) => remedy.safe && isWanted(remedy)),
  );
  const chosen: Applied[] = [];
  for (const remedy of safe.sort((a, b) => compare(a.at.file, b.at.file) || a.at.start - b.at.start)) {
    if (remedy.edits.some(clashes)) continue;
    for (const edit of remedy.edits) getOrCreate(taken, edit.file, () => []).push(edit);
    chosen.push({ remedy, fix: { title: remedy.title, ...documents.placeOf(remedy.at) } });
  }
  return chosen;
}

/** Only an example with something wrong can have a fix. */
function isUnwell({ verdict }: Judged): boolean {
  return verdict.triage !== undefined || verdict.remedies !== undefined;
}

/** The examples that are likeliest to have a further fix: those in an edited file, and those that follow a rename. */
function scopeAfter(judged: readonly Judged[], { texts }: Rounds): Scope {
  const mayDiffer = ({ candidate: { path, extraction }, verdict: { remedies = [] } }: Judged): boolean =>
    [path, ...(extraction.includedFiles ?? [])].some((file) => texts.has(file)) ||
    remedies.some(({ renames }) => renames);
  return scopeOf(judged.filter(isUnwell).filter(mayDiffer));
}

function scopeOf(judged: readonly Judged[]): Scope {
  const keyOf = ({ path, example, extraction }: Candidate): string => `${extraction.examples.indexOf(example)} ${path}`;
  const keys = new Set(judged.map(({ candidate }) => keyOf(candidate)));
  return {
    documents: new Set(judged.map(({ candidate }) => candidate.path)),
    wanted: (candidate) => keys.has(keyOf(candidate)),
  };
}
