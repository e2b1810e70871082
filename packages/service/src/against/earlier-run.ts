// Tests some examples as they were at an earlier commit, in a temporary folder.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import {
  checkOut,
  isIgnored,
  isSystemError,
  statOf,
  temporaryFolderError,
  UsageError,
  type Package,
  type Repository,
} from "@tskeptic/core";
import type { Entry } from "../baseline/baseline-file.ts";
import { fileOf, hashOf } from "../baseline/entries.ts";
import { idsOf } from "../baseline/pairing.ts";
import { recordOf } from "../baseline/record.ts";
import type { Verdict } from "../model/verdict.ts";
import { VERDICT_FLAGS, type Options } from "../options/options.ts";
import type { Candidate } from "../project/candidate.ts";
import { Project } from "../project/project.ts";
import type { Scope } from "../project/scope.ts";
import type { Judged } from "../results/result-collector.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";

/** Runs the stages on a project, and gives the verdicts, and the stages for further questions. */
export type RunTester = (
  project: Project,
  scope: Scope,
) => Promise<{ judged: readonly Judged[]; supply: StagesByPackage }>;

interface EarlierRun {
  repository: Repository;
  commit: string;
  /** As it is now. */
  project: Project;
  /** Of the examples to test, as they are now. */
  verdicts: ReadonlyMap<Candidate, Verdict>;
}

export interface EarlierBaseline {
  entries: Entry[];
  /** Why some or all of the examples have no record. */
  fault?: string | undefined;
}

export async function testEarlier(run: EarlierRun, test: RunTester): Promise<EarlierBaseline> {
  let scratch: string | undefined;
  const remove = (): void => {
    if (scratch) rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  };
  process.once("exit", remove);
  try {
    scratch = realpathSync.native(mkdtempSync(join(tmpdir(), "tskeptic-against-")));
    const counterpart = checkOut(run.repository, run.commit, run.project.workspace, scratch);
    return await recordsIn(counterpart, run, test).catch((error: unknown) => {
      // The change may be the one that mends the settings, so it must not fail for them. A full disk is another matter.
      if (!(error instanceof UsageError) || isSystemError(error.cause)) throw error;
      return { entries: [], fault: error.message.replaceAll(counterpart(run.repository.top), run.repository.top) };
    });
  } catch (error) {
    throw isSystemError(error) ? temporaryFolderError(error) : error;
  } finally {
    process.off("exit", remove);
    remove();
  }
}

async function recordsIn(
  counterpart: (path: string) => string,
  { project, verdicts: now }: EarlierRun,
  test: RunTester,
): Promise<EarlierBaseline> {
  const root = counterpart(project.workspace.root.directory);
  if (!statOf(root)) return { entries: [] };
  const failing = [...now.keys()];
  const named = new Set(failing.map(({ path }) => counterpart(path)).filter((path) => statOf(path)?.isFile()));
  const earlier = await Project.load({ ...optionsAt(counterpart, project), cwd: root, paths: [root, ...named] });
  // An example may have come from any document that has since changed.
  const today = (path: string): string => join(project.workspace.root.directory, path.slice(root.length));
  const hasChanged = (path: string): boolean =>
    earlier.documents.get(path).text !== project.documents.get(today(path)).text;
  const documents = new Set([...earlier.selected.keys()].filter((path) => named.has(path) || hasChanged(path)));

  const hashes = new Set(failing.map(({ example }) => hashOf(example)));
  const wanted: Candidate[] = [];
  const { judged, supply } = await test(earlier, {
    documents,
    wanted(candidate) {
      const isWanted = hashes.has(hashOf(candidate.example));
      if (isWanted) wanted.push(candidate);
      return isWanted;
    },
  });
  const verdicts = new Map(judged.map(({ candidate, verdict }) => [candidate, verdict]));

  const lacksSource = (verdict: Verdict): boolean => verdict.triage?.lacks.some(({ isSource }) => isSource) === true;
  const records = [...idsOf(wanted)].flatMap(([candidate, id]) => {
    const verdict = verdicts.get(candidate);
    const wasIgnored = isIgnored(candidate.example.attributes) && !earlier.flags.includeIgnored;
    return verdict && !wasIgnored ? recordOf(id, candidate, verdict, earlier) : [];
  });
  const fault = [...verdicts.values()].some(lacksSource)
    ? "The source was not found there, and nothing is built."
    : undefined;
  const recorded = new Set(wanted.map(({ example }) => hashOf(example)));
  const edited = [...now].filter(([{ example }]) => !recorded.has(hashOf(example)));
  const earlierPackage = ({ pkg }: Candidate): Package => earlier.workspace.ownerOf(counterpart(pkg.directory));
  const names = await Promise.all(
    edited.map(async ([candidate, verdict]) => {
      const symbols = await exportsAmongPlaceholders(candidate, verdict, earlierPackage(candidate), supply);
      return symbols.map((name): Entry => ({ file: fileOf(candidate.path, project), kind: "uses", name }));
    }),
  );
  await supply.dispose();
  return { entries: [...records, ...names.flat()], fault };
}

/** To edit an example must not turn an export that the same change drops into a placeholder. */
async function exportsAmongPlaceholders(
  { example }: Candidate,
  { triage }: Verdict,
  pkg: Package,
  supply: StagesByPackage,
): Promise<string[]> {
  const { placeholders: declared = [] } = example.attributes;
  const names = (triage?.placeholders ?? []).map(({ name }) => name).filter((name) => !declared.includes(name));
  if (names.length === 0 || supply.faultOf(pkg)) return [];
  const stages = await supply.of(pkg);
  return (await stages.secondReading()).symbols.exportsAmong(names);
}

/** The flags that decide a verdict, and none that selects, prints or writes. The commit's own settings apply. */
function optionsAt(counterpart: (path: string) => string, { flags, cwd }: Project): Options {
  const { tsconfig, ignored, includeIgnored, testThreads } = flags;
  return {
    ...Object.fromEntries(VERDICT_FLAGS.map((name) => [name, flags[name]])),
    tsconfig: tsconfig && counterpart(resolve(cwd, tsconfig)),
    includeIgnored: includeIgnored ?? ignored,
    testThreads,
    // There is no build to pack.
    packed: false,
    bail: false,
  };
}
