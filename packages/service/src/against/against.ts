// `--against REF`: the baseline is what the same examples gave at the commit that HEAD shares with REF.
import { basename } from "node:path";
import { Repository } from "@tskeptic/core";
import { VERSION } from "../baseline/baseline-file.ts";
import type { BaselineSource } from "../baseline/baseline.ts";
import { idsOf } from "../baseline/pairing.ts";
import { recordOf } from "../baseline/record.ts";
import { LOCKFILE } from "../impact/configuration.ts";
import { shortCommit } from "../model/commit.ts";
import type { Comparison } from "../model/report.ts";
import type { Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import { testEarlier, type EarlierBaseline, type RunTester } from "./earlier-run.ts";

export class Against {
  readonly #ref: string;
  readonly #project: Project;
  readonly #repository: Repository;
  readonly #commit: string;
  /** They are read before any example runs, as one may write files. */
  readonly #changed: string[];

  /** It throws a `UsageError` if git cannot find the commit. */
  constructor(ref: string, project: Project) {
    this.#ref = ref;
    this.#project = project;
    this.#repository = new Repository(project.workspace.root.directory, "--against");
    this.#commit = this.#repository.sharedWith(ref);
    this.#changed = this.#repository.pathsChangedSince(this.#commit);
  }

  /** What the examples that have these `verdicts` now gave at the commit. `found` has all the examples of their documents. */
  async baselineFor(
    verdicts: ReadonlyMap<Candidate, Verdict>,
    found: readonly Candidate[],
    test: RunTester,
  ): Promise<{ source: BaselineSource; comparison: Omit<Comparison, "unrecorded"> }> {
    const project = this.#project;
    const ref = this.#ref;
    const commit = this.#commit;
    const isSame = this.#changed.length === 0 || verdicts.size === 0;
    const { entries, fault } = isSame
      ? this.#asTheyAre(verdicts, found)
      : await testEarlier({ repository: this.#repository, commit, project, verdicts }, test);
    const lockfiles = this.#changed
      .filter((path) => LOCKFILE.test(basename(path)))
      .map((path) => project.documents.nameOf(path));
    const name = commit.startsWith(ref) ? shortCommit(commit) : `${ref} (${shortCommit(commit)})`;
    return {
      source: { version: VERSION, entries, name },
      comparison: { ref, commit, ...(fault && { fault }), ...(!isSame && lockfiles.length > 0 && { lockfiles }) },
    };
  }

  #asTheyAre(verdicts: ReadonlyMap<Candidate, Verdict>, found: readonly Candidate[]): EarlierBaseline {
    const entries = [...idsOf(found)].flatMap(([candidate, id]) => {
      const verdict = verdicts.get(candidate);
      return verdict ? recordOf(id, candidate, verdict, this.#project) : [];
    });
    return { entries };
  }
}
