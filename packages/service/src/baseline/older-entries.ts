// The known failures that versions 1 and 2 of the baseline wrote. Each stays until its example has a record.
import { groupBy } from "@tskeptic/core";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { OlderEntry } from "./baseline-file.ts";
import { fileOf, olderHashesOf } from "./entries.ts";

export class OlderEntries {
  /** One excuses one failure, so a new copy of a known one fails. */
  readonly used: Set<OlderEntry> = new Set();
  readonly #byKey: ReadonlyMap<string, OlderEntry[]>;
  readonly #project: Project;

  constructor(entries: readonly OlderEntry[], project: Project) {
    this.#byKey = groupBy(entries, ({ hash, file }) => `${hash} ${file}`);
    this.#project = project;
  }

  /** The entries for each piece of code in a document, with the examples that have it. */
  groups(found: readonly Candidate[]): { entries: OlderEntry[]; examples: Candidate[] }[] {
    const byEntries = groupBy(found, (candidate) => this.#of(candidate));
    return Array.from(this.#byKey.values(), (entries) => ({ entries, examples: byEntries.get(entries) ?? [] }));
  }

  /** The one with the fewest problems comes first. */
  unusedFor(candidate: Candidate): OlderEntry[] {
    const unused = this.#of(candidate)?.filter((entry) => !this.used.has(entry)) ?? [];
    return unused.sort((a, b) => (a.problems?.length ?? 0) - (b.problems?.length ?? 0));
  }

  /** Uses up an entry that fits. Returns whether there is one. */
  take(candidate: Candidate, fits: (entry: OlderEntry) => boolean): boolean {
    const entry = this.unusedFor(candidate).find(fits);
    if (entry) this.used.add(entry);
    return entry !== undefined;
  }

  #of({ path, example }: Candidate): OlderEntry[] | undefined {
    if (this.#byKey.size === 0) return undefined;
    const file = fileOf(path, this.#project);
    return olderHashesOf(example)
      .map((hash) => this.#byKey.get(`${hash} ${file}`))
      .find(Boolean);
  }
}
