import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { statOf, type Invalid, type Unit } from "@tskeptic/core";
import { compileErrors } from "../judge/compilation.ts";
import { emptyVerdict, type Remark, type Verdict } from "../model/verdict.ts";
import { openingOf, type Candidate } from "../project/candidate.ts";
import { judgeExample, type PackageContext } from "./execute-example.ts";

/** So many share a Program. It bounds the compiler's memory, and lets the first run while the last are assembled. */
const WAVE = 2000;
/** So many are assembled in one turn of the event loop, which also has workers to feed. */
const SLICE = 64;

export interface Findings {
  verdict(candidate: Candidate, unit: Unit | undefined, verdict: Verdict): void;
  remark(remark: Remark): void;
}

/**
 * Takes one package's examples through assemble, check, run and judge. Those in `ignored` are only checked, for the
 * lint on them. `checked` settles when the compiler is free for another package, and `judged` when all is done.
 */
export function testPackage(
  candidates: readonly Candidate[],
  ignored: ReadonlySet<Candidate>,
  bench: PackageContext,
  findings: Findings,
): { checked: Promise<unknown>; judged: Promise<void> } {
  const { stages, stopwatch, host } = bench;
  host.use(stages);
  stages.library.expect(new Set(candidates.flatMap(({ path }) => stages.prelude.filesFor(path))));

  let turn: Promise<unknown> = Promise.resolve();
  const units = candidates.map((candidate, index) => {
    if (index > 0 && index % SLICE === 0) turn = turn.then(() => nextTurn());
    return turn.then(() => stopwatch.time("assemble", () => stages.assemble(candidate)));
  });
  // Until then the compiler has both cores, and from then on it waits for the rest to be assembled.
  const runnable = candidates.filter(({ example: { attributes } }) => !attributes.noRun && !attributes.compileFail);
  units[0]!.then(() => warmWorkers(bench, runnable.length)).catch(() => {});

  let wave: Promise<unknown>;
  const checks = units.map(async (assembly, index) => {
    const together = index % WAVE === 0 ? (wave = Promise.allSettled(units.slice(index, index + WAVE))) : wave;
    const unit = await assembly;
    return "main" in unit ? stopwatch.time("check", () => stages.check(unit, together)) : undefined;
  });

  const judge = async (candidate: Candidate, index: number): Promise<void> => {
    const [checked, unit] = [await checks[index], await units[index]!];
    if (!ignored.has(candidate)) {
      const valid = "main" in unit ? unit : undefined;
      findings.verdict(
        candidate,
        valid,
        valid ? await judgeExample(candidate, valid, checked!, bench) : invalid(unit as Invalid),
      );
    } else if (
      "main" in unit &&
      !candidate.example.attributes.compileFail &&
      compileErrors(candidate, unit, checked!).length === 0
    ) {
      const message = "This block compiles. Remove `ignore`, or write `no_run` if it must not be run.";
      findings.remark({ rule: "needless-ignore", at: openingOf(candidate), message });
    }
  };
  const judged = Promise.all(candidates.map(judge)).then(async () => {
    const { config, pkg } = stages.environment;
    const at = { file: statOf(config) ? config : join(pkg.directory, "package.json"), start: 0, end: 0 };
    for (const message of await stages.library.missingTypes()) {
      findings.remark({ rule: "missing-types", at, message: `${message} Examples are checked without it.` });
    }
    stages.save();
  });
  return { checked: Promise.allSettled(checks), judged };
}

export function warmWorkers({ settings, pool }: PackageContext, jobs: number): void {
  if (!settings.noRun && !settings.runtool) pool().warm(jobs);
}

function invalid({ message, ...at }: Invalid): Verdict {
  return emptyVerdict([{ kind: "invalid-example", cause: "other", at, message }]);
}
