import {
  categoryOf,
  checkedFiles,
  hasGivenText,
  indexIn,
  isInPrelude,
  locate,
  suppresses,
  type Checked,
  type ErrorCategory,
  type Source,
  type Unit,
  type UnitFile,
} from "@tskeptic/core";
import type { Cause } from "../model/report.ts";
import type { CompileError, Finding } from "../model/verdict.ts";
import { isWithinAny, openingOf } from "./evidence.ts";
import { errorsOfImporter } from "./named-blocks.ts";

const CAUSES: Record<ErrorCategory, Cause> = {
  syntax: "syntax",
  "undefined-name": "undefined-name",
  "missing-module": "missing-module",
  "missing-export": "undefined-name",
  "unused-expectation": "type-error",
  "type-error": "type-error",
};

/** Errors that are about how the example is written, or the compiler's options, whatever API it uses. */
const INCIDENTAL_CODES = new Set(
  [
    // An implicit `any`.
    [2683, 7005, 7006, 7008, 7010, 7011, 7018, 7019, 7022, 7023, 7024, 7026, 7031, 7034],
    // Code that is unused or unreachable.
    [2695, 6133, 6138, 6192, 6196, 6198, 6199, 6205, 7027, 7028, 7029, 7030],
    // A name that is declared twice, used too early, or a constant that is assigned to.
    [2300, 2393, 2395, 2440, 2448, 2449, 2450, 2451, 2454, 2588],
    // The form of an import.
    [1205, 1361, 1484, 1485, 2497, 2823, 2865, 2866, 5097],
    // Options for style, or for what the platform has.
    [1294, 2550, 2737, 2802, 4111, 4114, 4115, 4116, 6142, 17004],
    // TypeScript's syntax in JavaScript, and JSDoc that does not match its code.
    [8002, 8003, 8004, 8005, 8006, 8008, 8009, 8010, 8011, 8013, 8016, 8017, 8024, 8037],
  ].flatMap((group) => group.map((code) => `TS${code}`)),
);

export function isCompileError(finding: Finding): finding is CompileError {
  return finding.error !== undefined;
}

/** A Unit's diagnostics at their places in the documents, less those that twoslash's `@noErrors` suppresses. */
export function compileErrors(source: Source, unit: Unit, { diagnostics }: Checked): CompileError[] {
  const files = new Map(checkedFiles(unit).map((file) => [file.path, file]));
  const errors = diagnostics.map((diagnostic) => {
    const file = files.get(diagnostic.file);
    if (!file) throw new Error(`A diagnostic is in ${diagnostic.file}, which is no file of its Unit.`);
    return { error: compileError(diagnostic, file, source), block: file.block };
  });
  return errorsOfImporter(errors, unit).filter((error) => !isSuppressed(error, source));
}

function compileError(diagnostic: Checked["diagnostics"][number], file: UnitFile, source: Source): CompileError {
  const isInjected = isInPrelude(file, diagnostic.start) && !diagnostic.syntactic;
  const located = isInjected ? undefined : locate(file, diagnostic);
  const { role, ...at } = located ?? { ...openingOf(source), role: undefined };
  const { code, reasons, facts } = diagnostic;
  const category = categoryOf(diagnostic);
  return {
    kind: "compile-error",
    cause: CAUSES[category],
    code: `TS${diagnostic.code}`,
    message: [diagnostic.message, diagnostic.note].filter(Boolean).join("\n"),
    at,
    error: { code, reasons, facts, category, role, text: file.text.slice(diagnostic.start, diagnostic.end) },
  };
}

function isSuppressed({ code, at, error: { role } }: CompileError, { path, example: { twoslash } }: Source): boolean {
  const isCut = twoslash?.cut && indexIn(twoslash.cut, at.start, at.file === path ? undefined : at.file) !== undefined;
  return role === "own" && (isCut === true || suppresses(twoslash, code));
}

/** Why an example marked `compile_fail` does not pass. */
export function judgeCompileFail(source: Source, { besideApi = [] }: Unit, errors: readonly CompileError[]): Finding[] {
  const { codes = [], compileFail: texts = [] } = source.example.attributes;
  const unlisted = source.example.twoslash?.listsErrors ? errors.filter(({ code }) => !codes.includes(code)) : [];
  if (unlisted.length > 0) return unlisted.map((error) => ({ ...error, hint: "`@errors` does not list this error." }));
  const { supporting = [] } = source.example;
  const unshown = errors.filter((error) => isWithinAny(supporting, error));
  if (unshown.length > 0) return unshown;
  const provesRejection = ({ code, error: { role, category } }: CompileError): boolean =>
    role === "own" && (category === "type-error" || codes.includes(code));
  const unrelated = errors.filter((error) => !provesRejection(error));
  if (unrelated.length > 0) return unrelated.map((error) => withListingHint(error, "any typo or rename would pass"));
  const isIncidental = ({ code }: CompileError): boolean => INCIDENTAL_CODES.has(code) && !codes.includes(code);
  const isNamedByText = ({ message }: CompileError): boolean => texts.some((text) => hasGivenText(message, text));
  const provesNothing = (error: CompileError): boolean =>
    isWithinAny(besideApi, error) || (isIncidental(error) && !isNamedByText(error));
  if (errors.length > 0 && errors.every(provesNothing)) {
    return errors.map((error) => withListingHint(error, "it does not show that the API rejects anything"));
  }

  const finding = { kind: "expected-compile-error", cause: "other", at: openingOf(source) } as const;
  if (errors.length === 0) {
    const mark = source.example.twoslash?.listsErrors ? "@errors" : "compile_fail";
    const hint = `The API accepts this usage. Tighten its types, or remove \`${mark}\`.`;
    return [{ ...finding, message: "This example compiles, but is meant not to.", hint }];
  }
  const missingCodes = codes.filter((code) => !errors.some((error) => error.code === code));
  const missingTexts = texts.filter((text) => !errors.some(({ message }) => hasGivenText(message, text)));
  const missing = [...missingCodes, ...missingTexts.map((text) => JSON.stringify(text))];
  if (missing.length === 0) return [];
  const found = errors.map(({ code, message }) => `\n  ${code}: ${message.replace(/\n[^]*/, "")}`).join("");
  const message = `This example fails to compile, but not with ${missing.join(" or ")}. The errors are:${found}`;
  return [{ ...finding, message }];
}

function withListingHint(error: CompileError, reason: string): CompileError {
  if (error.error.role !== "own") return error;
  const hint = `\`compile_fail\` does not count this, since ${reason}. If it is the error that you mean, list its code: \`compile_fail,${error.code}\`.`;
  return { ...error, hint };
}
