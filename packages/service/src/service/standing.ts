import { groupBy } from "@tskeptic/core";
import { hashOf } from "../baseline/entries.ts";
import type { Result } from "../model/report.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Run } from "../run/run.ts";

interface Entry {
  hash: string;
  result: Result;
}

/** Each example's latest result, over all the runs of a service. */
export class Standing {
  /** By document, in the order of its examples. */
  readonly #entries = new Map<string, Entry[]>();

  /** In order of path, then line. A result that is carried over an edit to its document has its old lines. */
  get results(): Result[] {
    return [...this.#entries.keys()]
      .sort()
      .flatMap((path) => this.#entries.get(path) ?? [])
      .map(({ result }) => result);
  }

  hasFailed({ path, example }: Candidate): boolean {
    const failed = this.#entries.get(path)?.filter(({ result }) => result.status === "failed") ?? [];
    return failed.length > 0 && failed.map(({ hash }) => hash).includes(hashOf(example));
  }

  /** Takes in a run's results. `read` are the documents that it looked for. An example there that it did not test keeps its result. */
  update(read: Iterable<string> | "all", { found, judged }: Run): void {
    const results = new Map(judged.map(({ candidate, result }) => [candidate, result]));
    const byDocument = groupBy(found, ({ path }) => path);
    const emptied = read === "all" ? this.#entries.keys() : read;
    for (const path of new Set([...emptied, ...byDocument.keys()])) {
      const earlier = groupBy(this.#entries.get(path) ?? [], ({ hash }) => hash);
      const entries = (byDocument.get(path) ?? []).flatMap((candidate) => {
        const hash = hashOf(candidate.example);
        const carried = earlier.get(hash)?.shift()?.result;
        const result = results.get(candidate) ?? carried;
        return result ? { hash, result } : [];
      });
      this.#entries.set(path, entries);
    }
  }
}
