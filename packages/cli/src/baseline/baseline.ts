import { createHash } from "node:crypto";
import { join } from "node:path";
import { groupBy, relativePath, statOf, type Example } from "@tskeptic/core";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { Judged } from "../results/result-collector.ts";
import type { BaselineChanges } from "../model/report.ts";
import { BASELINE_NAME, changeBaseline, readBaseline, type BaselineEntry } from "./baseline-file.ts";

/** Users store this, so it must never change. It is apart from the cache's digest for that reason. */
function hashOf({ language, code }: Example): string {
  const text = code.text
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n")
    .trim();
  return createHash("sha256").update(`${language}\n${text}`).digest("hex").slice(0, 16);
}

function keyOf({ file, hash }: BaselineEntry): string {
  return `${hash} ${file}`;
}

/** The failures that a project has recorded as known. */
export class Baseline {
  readonly #project: Project;
  readonly #directory: string;
  readonly #path: string;
  readonly #entries: BaselineEntry[] | undefined;
  /** For each key, how many more failures it excuses. */
  readonly #left = new Map<string, number>();

  constructor(project: Project) {
    this.#project = project;
    this.#directory = project.workspace.root.directory;
    this.#path = join(this.#directory, BASELINE_NAME);
    this.#entries = readBaseline(this.#path);
    for (const [key, entries] of groupBy(this.#entries ?? [], keyOf)) this.#left.set(key, entries.length);
  }

  /** Asked once of each example that fails. One entry excuses one failure, so a new copy of a known one fails. */
  knows(candidate: Candidate): boolean {
    if (this.#left.size === 0) return false;
    const key = keyOf(this.#entryOf(candidate));
    const left = this.#left.get(key) ?? 0;
    this.#left.set(key, left - 1);
    return left > 0;
  }

  /** Finds the entries that are fixed or gone, and records the run if asked to. `seen` limits the documents read. */
  async reconcile(
    found: readonly Candidate[],
    judged: readonly Judged[],
    { write, seen }: { write: boolean; seen?: ReadonlySet<string> },
  ): Promise<BaselineChanges | undefined> {
    if (!this.#entries && !write) return undefined;
    const project = this.#project;
    const present = groupBy(found, (candidate) => keyOf(this.#entryOf(candidate)));
    const tested = groupBy(judged, ({ candidate }) => keyOf(this.#entryOf(candidate)));
    const isGone = (entry: BaselineEntry): boolean => {
      const path = join(this.#directory, entry.file);
      if (present.has(keyOf(entry)) || seen?.has(path) === false) return false;
      return project.selected.has(path) || (project.wouldSelect(path) && !statOf(path));
    };
    const failing = (key: string): Judged[] =>
      (tested.get(key) ?? []).filter(({ verdict, result }) => verdict.findings.length > 0 && !result.updated);
    // An example that was passed over, or only checked, may be the one that an entry is for.
    const unproven = (key: string): number => {
      const passed = (tested.get(key) ?? []).filter(({ result, candidate }) =>
        result.status === "ignored"
          ? candidate.example.attributes.ignore
          : result.updated || (result.status === "passed" && !project.settingsOf(candidate.pkg).noRun),
      );
      return (present.get(key)?.length ?? Infinity) - passed.length - failing(key).length;
    };
    const stillHeld = ([key, entries]: [string, BaselineEntry[]]): BaselineEntry[] =>
      entries.slice(0, failing(key).length + unproven(key));

    const before = groupBy(this.#entries ?? [], keyOf);
    const named = ({ file, title }: BaselineEntry): { file: string; name: string } => {
      const shown = project.documents.nameOf(join(this.#directory, file));
      return { file: shown, name: title ? `${shown} - ${title}` : shown };
    };
    const changes = {
      file: project.documents.nameOf(this.#path),
      fixed: [...before].flatMap((group) => group[1].slice(stillHeld(group).length)).map(named),
      gone: (this.#entries ?? []).filter(isGone).map(named),
    };
    if (!write) return changes;
    const entries = await changeBaseline(this.#path, (current) => {
      const kept = [
        ...groupBy(
          current.filter((entry) => !isGone(entry)),
          keyOf,
        ),
      ].flatMap((group) => stillHeld(group).slice(failing(group[0]).length));
      return [...kept, ...[...tested.keys()].flatMap(failing).map(({ candidate }) => this.#entryOf(candidate))];
    });
    return { ...changes, recorded: entries.length };
  }

  #entryOf({ path, example }: Candidate): BaselineEntry {
    return { file: relativePath(this.#directory, path), hash: hashOf(example), title: example.title };
  }
}
