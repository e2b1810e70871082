import { groupBy, type Package } from "@tskeptic/core";
import type { Finding, Remark, Triage, Verdict } from "../model/verdict.ts";
import { LINT_RULES, type LintLevel, type LintRule } from "../model/lint-rules.ts";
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
    const result: Result = {
      ...identityOf(candidate),
      status,
      output,
      problems: findings.map((finding) => this.#problemOf(finding)),
      ...(triage && triageFieldsOf(triage)),
      ...(duration !== undefined && { duration: Math.round(duration) }),
      ...(status === "passed" && verdict.cached && { cached: true }),
      ...(checkedOnly && { checkedOnly }),
      ...(status === "passed" && verdict.typesUnchecked && { typesUnchecked: true }),
    };
    for (const remark of verdict.remarks) this.remark(remark, candidate.pkg);
    this.judged.push({ candidate, verdict, result });
    return result;
  }

  levelOf(rule: LintRule, pkg: Package): LintLevel {
    return this.#project.settingsOf(pkg).lints?.[rule] ?? LINT_RULES[rule].level;
  }

  remark({ rule, at, message }: Remark, pkg: Package): void {
    const level = this.levelOf(rule, pkg);
    if (level === "allow") return;
    const denied = level === "deny" || this.#project.settingsOf(pkg).denyWarnings;
    const warning = { rule, message, ...this.#project.documents.placeOf(at), ...(denied && { denied }) };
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

  #problemOf({ kind, cause, code, message, at, hint, stated, actual, stack }: Finding): Problem {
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
  const { diagnosis, doubt, exclude, assumed, lacks, newPlaceholders, regression } = triage;
  return {
    diagnosis,
    ...(diagnosis === "mistake" && doubt && { doubt, ...(exclude !== undefined && { exclude }) }),
    assumed,
    ...(lacks.length > 0 && { lacks }),
    ...(newPlaceholders && { newPlaceholders }),
    ...(regression && { regression }),
  };
}

function totalsOf(results: readonly Result[]): Totals {
  const totals = { passed: 0, failed: 0, ignored: 0, known: 0 };
  for (const { status } of results) totals[status]++;
  return totals;
}
