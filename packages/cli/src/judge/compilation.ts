import {
  categoryOf,
  checkedFiles,
  locate,
  type Checked,
  type ErrorCategory,
  type Role,
  type Source,
  type Unit,
  type UnitFile,
} from "@tskeptic/core";
import type { Cause } from "../model/report.ts";
import type { Finding } from "../model/verdict.ts";
import { openingOf } from "./evidence.ts";

/** A compile error, with what it takes to judge it and to hint at a cure. */
export interface CompileError extends Finding {
  code: string;
  category: ErrorCategory;
  /** Whose text it is in; nobody's, if it is in the prelude. */
  role: Role | undefined;
  /** The text at fault. */
  text: string;
}

const CAUSES: Record<ErrorCategory, Cause> = {
  syntax: "syntax",
  "undefined-name": "undefined-name",
  "missing-module": "missing-module",
  "missing-export": "undefined-name",
  "unused-expectation": "type-error",
  "type-error": "type-error",
};

export function isCompileError(finding: Finding): finding is CompileError {
  return "category" in finding;
}

/** A Unit's diagnostics at their places in the documents, less those that twoslash's `@noErrors` suppresses. */
export function compileErrors(source: Source, unit: Unit, { diagnostics }: Checked): CompileError[] {
  const files = new Map(checkedFiles(unit).map((file) => [file.path, file]));
  const errors = diagnostics.map((diagnostic) => {
    const file = files.get(diagnostic.file);
    if (!file) throw new Error(`A diagnostic is in ${diagnostic.file}, which is no file of its Unit.`);
    return compileError(diagnostic, file, source);
  });
  return errors.filter((error) => !isSuppressed(error, source));
}

function compileError(diagnostic: Checked["diagnostics"][number], file: UnitFile, source: Source): CompileError {
  const beginsWithPragmas = file.segments[0]?.at === 0;
  const isInPrelude = diagnostic.start < file.preludeEnd && !diagnostic.syntactic && !beginsWithPragmas;
  const located = isInPrelude ? undefined : locate(file, diagnostic);
  const { role, ...at } = located ?? { ...openingOf(source), role: undefined };
  const category = categoryOf(diagnostic);
  return {
    kind: "compile-error",
    cause: CAUSES[category],
    code: `TS${diagnostic.code}`,
    message: [diagnostic.message, diagnostic.note].filter(Boolean).join("\n"),
    at,
    category,
    role,
    text: file.text.slice(diagnostic.start, diagnostic.end),
  };
}

function isSuppressed({ code, role }: CompileError, { example }: Source): boolean {
  const suppressed = example.twoslash?.suppressed;
  if (!suppressed || role !== "own") return false;
  return suppressed.length === 0 || suppressed.includes(code);
}

/** Why an example marked `compile_fail` does not pass. */
export function judgeCompileFail(source: Source, errors: readonly CompileError[]): Finding[] {
  const { codes = [], compileFail: texts = [] } = source.example.attributes;
  const provesRejection = ({ role, category, code }: CompileError): boolean =>
    role === "own" && (category === "type-error" || codes.includes(code));
  const unrelated = errors.filter((error) => !provesRejection(error));
  if (unrelated.length > 0) return unrelated.map(withListingHint);

  const finding = { kind: "expected-compile-error", cause: "other", at: openingOf(source) } as const;
  if (errors.length === 0) {
    const hint = "The API accepts this usage. Tighten its types, or remove `compile_fail`.";
    return [{ ...finding, message: "This example compiles, but is meant not to.", hint }];
  }
  const missingCodes = codes.filter((code) => !errors.some((error) => error.code === code));
  const missingTexts = texts.filter((text) => !errors.some(({ message }) => message.includes(text)));
  const missing = [...missingCodes, ...missingTexts.map((text) => JSON.stringify(text))];
  if (missing.length === 0) return [];
  const found = errors.map(({ code, message }) => `\n  ${code}: ${message.replace(/\n[^]*/, "")}`).join("");
  const message = `This example fails to compile, but not with ${missing.join(" or ")}. The errors are:${found}`;
  return [{ ...finding, message }];
}

function withListingHint(error: CompileError): CompileError {
  if (error.role !== "own") return error;
  const hint = `\`compile_fail\` does not count this, since any typo or rename would pass. If it is the error that you mean, list its code: \`compile_fail,${error.code}\`.`;
  return { ...error, hint };
}
