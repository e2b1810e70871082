import { checkedFiles, runningFiles, type Unit, type UnitFile } from "../model/unit.ts";
import type { Memo } from "../base/cache/memo.ts";
import { DECLARATION_FILE } from "../base/files/probe-file.ts";
import { batched, forEachLimited } from "../base/scheduling.ts";
import { groupBy } from "../base/collections.ts";
import { readDiagnostics } from "./read-diagnostics.ts";
import { type Checked } from "../model/checked.ts";
import { categoryOf } from "../compiler/codes.ts";
import { emittedFor, type Program } from "../compiler/compiler.ts";
import type { Programs } from "./programs.ts";

/** The first batch is small, so that examples start to run at once; later ones are large, to spare round trips. */
const FIRST_BATCH = 16;
const LARGEST_BATCH = 256;

interface Request {
  unit: Unit;
  resolve(checked: Checked): void;
  reject(error: unknown): void;
}

/** Checks Units, and emits those that are to run. Those given in one turn of the event loop share a Program. */
export class Checker {
  readonly #programs: Programs;
  readonly #memo: Memo;
  readonly #signal: AbortSignal | undefined;
  #busy: Promise<void> = Promise.resolve();

  constructor(programs: Programs, memo: Memo, signal?: AbortSignal) {
    [this.#programs, this.#memo, this.#signal] = [programs, memo, signal];
  }

  check(unit: Unit, together?: Promise<unknown>): Promise<Checked> {
    const files = allFiles(unit).flatMap(({ path, text }) => [path, text]);
    const unchecked = unit.main.segments.flatMap(({ at, length, unchecked }) => (unchecked ? [at, length] : []));
    const question = ["unit", JSON.stringify([unit.requirements, unit.runs, unchecked]), ...files];
    return this.#memo.answer(question, async () => {
      await together;
      return new Promise((resolve, reject) => void this.#enqueue({ unit, resolve, reject }));
    });
  }

  readonly #enqueue = batched(async (requests: Request[]) => {
    const groups = groupBy(requests, ({ unit }) => JSON.stringify(unit.requirements));
    const check = (group: Request[]): Promise<void> =>
      this.#checkGroup(group).catch((error) => group.forEach(({ reject }) => reject(error)));
    await (this.#busy = this.#busy.then(() => forEachLimited(groups.values(), 2, check)));
    return () => {};
  });

  async #checkGroup(group: readonly Request[]): Promise<void> {
    this.#signal?.throwIfAborted();
    const { requirements } = group[0]!.unit;
    const program = await this.#programs.forExamples(
      group.flatMap(({ unit }) => allFiles(unit)),
      requirements,
    );
    const emits: Promise<void>[] = [];
    for (
      let [from, size] = [0, FIRST_BATCH];
      from < group.length;
      from += size, size = Math.min(size * 4, LARGEST_BATCH)
    ) {
      this.#signal?.throwIfAborted();
      const batch = group.slice(from, from + size);
      const results = await this.#diagnose(
        batch.map(({ unit }) => unit),
        program,
      );
      emits.push(emit(batch, results, program).catch((error) => batch.forEach(({ reject }) => reject(error))));
    }
    await Promise.all(emits);
    await this.#programs.release(program);
  }

  async #diagnose(units: readonly Unit[], program: Program): Promise<Checked[]> {
    const paths = units.flatMap(checkedFiles).map(({ path }) => path);
    const found = await Promise.all([program.parseErrors(paths), program.typeErrors(paths)]);
    const byFile = groupBy(found.flat(), ({ file }) => file);
    return Promise.all(
      units.map(async (unit) => {
        const checked = await readDiagnostics(
          unit,
          checkedFiles(unit).flatMap(({ path }) => byFile.get(path) ?? []),
          program,
        );
        for (const diagnostic of checked.diagnostics.filter((item) => categoryOf(item) === "missing-module")) {
          const { text } = checkedFiles(unit).find(({ path }) => path === diagnostic.file)!;
          diagnostic.note = this.#programs.graph.refusal(text.slice(diagnostic.start + 1, diagnostic.end - 1));
        }
        return checked;
      }),
    );
  }
}

function allFiles(unit: Unit): UnitFile[] {
  return [...checkedFiles(unit), unit.instrumented, unit.copy].filter((file) => file !== undefined);
}

async function emit(batch: readonly Request[], results: Checked[], program: Program): Promise<void> {
  const wanted = batch.map(({ unit }, index) => {
    const runs = unit.runs && results[index]!.diagnostics.length === 0;
    const paths = runs ? runningFiles(unit).map(({ path }) => path) : [];
    return paths.filter((path) => !path.endsWith(".json") && !DECLARATION_FILE.test(path));
  });
  const emitted = await program.emit(wanted.flat());
  batch.forEach(({ resolve }, index) => {
    const paths = wanted[index]!;
    resolve({
      ...results[index]!,
      ...(paths.length > 0 && { emitted: Object.fromEntries(paths.map((path) => [path, emittedFor(path, emitted)])) }),
    });
  });
}
