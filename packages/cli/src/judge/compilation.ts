import {
  checkedFiles,
  categoryOf,
  locate,
  type Checked,
  type ErrorCategory,
  type Role,
  type Source,
  type Unit,
} from "@tskeptic/core";
import { openingOf } from "../project/candidate.ts";
import type { Cause } from "../model/report.ts";
import type { Finding } from "../model/verdict.ts";

/** A compile error, with what it takes to judge it and to hint at a cure. */
export interface CompileError extends Finding {
  code: string;
  fault: ErrorCategory;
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

export function compileErrors(source: Source, unit: Unit, { diagnostics }: Checked): CompileError[] {
  const suppressed = source.example.twoslash?.suppressed;
  const errors = diagnostics.map((diagnostic): CompileError => {
    const file = checkedFiles(unit).find(({ path }) => path === diagnostic.file)!;
    const located =
      diagnostic.start < file.preludeEnd && !diagnostic.syntactic && file.segments[0]?.at !== 0
        ? undefined
        : locate(file, diagnostic);
    const { role, ...at } = located ?? { ...openingOf(source), role: undefined };
    const fault = categoryOf(diagnostic);
    const message = [diagnostic.message, diagnostic.note].filter(Boolean).join("\n");
    return {
      kind: "compile-error",
      cause: CAUSES[fault],
      code: `TS${diagnostic.code}`,
      message,
      at,
      fault,
      role,
      text: file.text.slice(diagnostic.start, diagnostic.end),
    };
  });
  return errors.filter(
    ({ code, role }) => !suppressed || role !== "own" || (suppressed.length > 0 && !suppressed.includes(code)),
  );
}

/** Why an example marked `compile_fail` does not pass. */
export function judgeCompileFail(source: Source, errors: readonly CompileError[]): Finding[] {
  const { codes = [], compileFail: texts = [] } = source.example.attributes;
  const rot = errors.filter(
    ({ role, fault, code }) => role !== "own" || (fault !== "type-error" && !codes.includes(code)),
  );
  if (rot.length > 0) {
    return rot.map((error) => {
      if (error.role !== "own") return error;
      return {
        ...error,
        hint: `\`compile_fail\` does not count this, since any typo or rename would pass. If it is the error that you mean, list its code: \`compile_fail,${error.code}\`.`,
      };
    });
  }
  const missing = [
    ...codes.filter((code) => !errors.some((error) => error.code === code)),
    ...texts
      .filter((text) => !errors.some(({ message }) => message.includes(text)))
      .map((text) => JSON.stringify(text)),
  ];
  const finding = { kind: "expected-compile-error", cause: "other", at: openingOf(source) } as const;
  if (errors.length === 0)
    return [
      {
        ...finding,
        message: "This example compiles, but is meant not to.",
        hint: "The API accepts this usage. Tighten its types, or remove `compile_fail`.",
      },
    ];
  if (missing.length === 0) return [];
  const found = errors.map(({ code, message }) => `\n  ${code}: ${message.split("\n")[0]}`).join("");
  return [
    {
      ...finding,
      message: `This example fails to compile, but not with ${missing.join(" or ")}. The errors are:${found}`,
    },
  ];
}
