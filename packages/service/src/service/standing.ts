import { groupBy, type Package } from "@tskeptic/core";
import { hashOf } from "../baseline/entries.ts";
import { byPlace } from "../model/order.ts";
import type { Report, Warning } from "../model/report.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import { ResultCollector, type Judged } from "../results/result-collector.ts";
import { hasFailures, type Run } from "../run/run.ts";

/** Each example's latest result, over all the runs of a service. */
export class Standing {
  /** By document, in the order of its examples. */
  readonly #judged = new Map<string, Judged[]>();
  #warnings: Warning[] = [];

  /** Whether a report says anything about lines of an example. An edit above it would make those wrong. */
  hasPlaces({ path, file, example }: Candidate): boolean {
    const isShown = ({ candidate, result, verdict }: Judged): boolean => {
      const { line, lastLine } = candidate.example;
      // A directive stands on the line above its example.
      const isWithin = (at: Warning): boolean => at.file === file && at.line >= line - 1 && at.line <= lastLine;
      return result.status === "failed" || verdict.unchecked.length > 0 || this.#warnings.some(isWithin);
    };
    const same = this.#judged.get(path)?.filter(({ candidate }) => candidate.example.code.text === example.code.text);
    return same?.some(isShown) ?? false;
  }

  /**
   * Takes in a run. `complete` are the documents of which it says all that there is to say; unset, all of them. An
   * example that it found and did not test keeps its result.
   */
  update({ found, judged }: Run, report: Report, project: Project, complete: ReadonlySet<string> | undefined): void {
    const latest = new Map(judged.map((item) => [item.candidate, item]));
    const byDocument = groupBy(found, ({ path }) => path);
    if (!complete) this.#judged.clear();
    for (const path of new Set([...(complete ?? []), ...byDocument.keys()])) {
      const earlier = groupBy(this.#judged.get(path) ?? [], ({ candidate }) => hashOf(candidate.example));
      const latestOf = (candidate: Candidate): Judged | [] => {
        const carried = earlier.size > 0 ? earlier.get(hashOf(candidate.example))?.shift() : undefined;
        return latest.get(candidate) ?? carried ?? [];
      };
      this.#judged.set(path, byDocument.get(path)?.flatMap(latestOf) ?? []);
    }

    const files = new Set(Array.from(complete ?? [], (path) => project.documents.nameOf(path)));
    const kept = complete ? this.#warnings.filter(({ file }) => !files.has(file)) : [];
    const distinct = new Map([...kept, ...report.warnings].map((warning) => [JSON.stringify(warning), warning]));
    this.#warnings = [...distinct.values()].sort(byPlace);
  }

  /** A run's report, with the results of the examples that it did not test. */
  reportAfter(latest: Report, project: Project): Report {
    const collector = new ResultCollector(project);
    // An earlier result's Package is of an earlier load of the workspace.
    const current = ({ directory }: Package): Package => project.workspace.ownerOf(directory);
    for (const { candidate, ...rest } of [...this.#judged.values()].flat()) {
      collector.judged.push({ ...rest, candidate: { ...candidate, pkg: current(candidate.pkg) } });
    }
    const { totals, ...parts } = collector.parts();
    const report = { ...latest, ...parts, warnings: this.#warnings, summary: { ...totals, filtered: 0 } };
    return { ...report, ok: latest.ok && !hasFailures(report) };
  }
}
