import { groupBy, type Package } from "@tskeptic/core";
import type { Finding, Remark, Triage, Verdict } from "../model/verdict.ts";
import { levelOf, type LintLevel, type LintRule } from "../model/lint-rules.ts";
import { byPlace, compare } from "../model/order.ts";
import type { Problem, Report, Result, Totals, UncheckedStatement, Warning } from "../model/report.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";

/** An example that has been judged. */
export interface Judged {
  candidate: Candidate;
  verdict: Verdict;
  result: Result;
}

type WithFixes = Pick<Problem, "fixes">;

/** Turns verdicts and remarks into the parts of a report. */
export class ResultCollector {
  readonly judged: Judged[] = [];
  readonly #project: Project;
  readonly #warnings = new Map<string, Warning>();

  constructor(project: Project) {
    this.#project = project;
  }

  add(candidate: Candidate, verdict: Verdict, status: Result["status"]): Result {
    const { findings, output, duration, triage } = verdict;
    const checkedOnly = status === "passed" && duration === undefined && !candidate.example.attributes.compileFail;
    const fixesFor = this.#fixesOf(verdict);
    const result: Result = {
      ...identityOf(candidate),
      status,
      output,
      problems: findings.map((finding) => ({ ...this.#problemOf(finding), ...fixesFor(finding) })),
      ...(triage && triageFieldsOf(triage)),
      ...(duration !== undefined && { duration: Math.round(duration) }),
      ...(status === "passed" && verdict.cached && { cached: true }),
      ...(checkedOnly && { checkedOnly }),
      ...(status === "passed" && verdict.typesUnchecked && { typesUnchecked: true }),
    };
    for (const remark of verdict.remarks) this.remark(remark, candidate.pkg, fixesFor(remark));
    this.judged.push({ candidate, verdict, result });
    return result;
  }

  levelOf(rule: LintRule, pkg: Package): LintLevel {
    return levelOf(rule, this.#project.settingsOf(pkg));
  }

  remark({ rule, at, message, isAdvice }: Remark, pkg: Package, fixes: WithFixes = {}): void {
    const level = isAdvice ? (this.#project.settingsOf(pkg).lints?.[rule] ?? "advise") : this.levelOf(rule, pkg);
    if (level === "allow") return;
    const advice = level === "advise";
    const denied = level === "deny" || (!advice && this.#project.settingsOf(pkg).denyWarnings);
    const place = this.#project.documents.placeOf(at);
    const warning = { rule, message, ...place, ...(denied && { denied }), ...(advice && { advice }), ...fixes };
    this.#warnings.set(JSON.stringify(warning), warning);
  }

  parts(): Pick<Report, "examples" | "warnings" | "packages" | "statements"> & {
    totals: Omit<Report["summary"], "filtered">;
  } {
    const { documents } = this.#project;
    const judged = this.judged.toSorted(
      (a, b) => compare(a.result.file, b.result.file) || a.candidate.example.offset - b.candidate.example.offset,
    );
    const examples = judged.map(({ result }) => result);
    const unchecked = judged.flatMap(({ verdict }) =>
      verdict.unchecked.map(({ at, ...rest }): UncheckedStatement => ({ ...documents.placeOf(at), ...rest })),
    );
    const byPackage = groupBy(judged, ({ candidate }) => candidate.pkg);
    const packages = Array.from(byPackage, ([{ name, directory }, group]) => ({
      name,
      directory: documents.nameOf(directory) || ".",
      ...totalsOf(group.map(({ result }) => result)),
    }));
    const cached = examples.filter((result) => result.cached).length;
    return {
      totals: { ...totalsOf(examples), ...(cached > 0 && { cached }) },
      examples,
      warnings: [...this.#warnings.values()].sort(byPlace),
      packages: packages.sort((a, b) => compare(a.directory, b.directory)),
      statements: { checked: judged.reduce((sum, { verdict }) => sum + verdict.checked, 0), unchecked },
    };
  }

  /** A fragment's problem may be elsewhere than a name that has been renamed, so the first takes what no other does. */
  #fixesOf({ findings, remarks, remedies = [] }: Verdict): (item: Finding | Remark) => WithFixes {
    const { documents } = this.#project;
    const items = [...findings, ...remarks];
    const byItem = groupBy(
      remedies,
      (remedy) => items.find(({ at }) => at.file === remedy.at.file && at.start === remedy.at.start) ?? items[0],
    );
    return (item) => {
      const fixes = byItem.get(item)?.map(({ title, safe, edits }) => ({
        title,
        safe,
        edits: edits.map((edit) => ({ ...documents.placeOf(edit), text: edit.text })),
      }));
      return fixes ? { fixes } : {};
    };
  }

  #problemOf(finding: Finding): Problem {
    const { kind, cause, code, message, at, hint, stated, actual, stack, packageAtFault, atRandom } = finding;
    return {
      kind,
      cause,
      ...(code !== undefined && { code }),
      message,
      ...this.#project.documents.placeOf(at),
      ...(hint !== undefined && { hint }),
      ...(stated !== undefined && { stated }),
      ...(actual !== undefined && { actual }),
      ...(stack !== undefined && { stack }),
      ...(packageAtFault && { packageAtFault }),
      ...(atRandom && { atRandom }),
    };
  }
}

/** The fields of a Result that say which example it is about. */
export function identityOf({
  name,
  file,
  example,
  pkg,
}: Candidate): Pick<Result, "name" | "file" | "line" | "package"> {
  return { name, file, line: example.line, package: pkg.name };
}

function triageFieldsOf(triage: Triage): Partial<Result> {
  const { diagnosis, doubt, exclude, assumed, lacks, newPlaceholders, tolerated, regression } = triage;
  return {
    diagnosis,
    ...(diagnosis === "mistake" && doubt && { doubt, ...(exclude !== undefined && { exclude }) }),
    assumed,
    ...(lacks.length > 0 && { lacks }),
    ...(newPlaceholders && { newPlaceholders }),
    ...(tolerated && { tolerated }),
    ...(regression && { regression }),
  };
}

function totalsOf(results: readonly Result[]): Totals {
  const totals = { passed: 0, failed: 0, ignored: 0, known: 0 };
  for (const { status } of results) totals[status]++;
  return totals;
}
