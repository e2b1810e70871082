// How an example and its problems are named in the baseline. Users store these forms, so they must never change.
import { createHash } from "node:crypto";
import { groupBy, relativePath, withoutSuffixes, type Example } from "@tskeptic/core";
import type { Finding } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";

/** A word, a string, a line comment or one other character. */
const FIRST_TOKEN = /^(?:[\p{ID_Continue}$]+|"[^"\r\n]*"|'[^'\r\n]*'|\/\/.*|\S)/u;
const LONGEST_TOKEN = 60;
const HASH_LENGTH = 12;
const OLDER_HASH_LENGTH = 16;

export function fileOf(path: string, { workspace }: Project): string {
  return relativePath(workspace.root.directory, path);
}

/** Of an example's language and code, and of what it says should happen. To change any of those is to edit it. */
export function hashOf({ language, code, asWritten, attributes, output, twoslash }: Example): string {
  const { compileFail, shouldThrow, codes } = attributes;
  const expected = JSON.stringify({ compileFail, shouldThrow, codes });
  const files = (twoslash?.files ?? []).map((file) => file.code.text);
  // An include that cannot be read leaves no code, and is told from another by its directive.
  const text = code.text || (asWritten?.code ?? "");
  return digestOf([language, expected, output?.text ?? "", ...files, text]).slice(0, HASH_LENGTH);
}

/** The hashes that versions 1 and 2 may have for an example. The first release knew no docs site's syntax. */
export function olderHashesOf({ language, code, asWritten }: Example): string[] {
  const forms = [{ language, code: code.text }, ...(asWritten ? [asWritten] : [])];
  return forms.map((form) => digestOf([form.language, form.code]).slice(0, OLDER_HASH_LENGTH));
}

/** White space at the end of a line, or around a part, makes no difference. */
function digestOf(parts: readonly string[]): string {
  const trimmed = (part: string): string =>
    part
      .split("\n")
      .map((line) => line.trimEnd())
      .join("\n")
      .trim();
  return createHash("sha256").update(parts.map(trimmed).join("\n")).digest("hex");
}

/** A problem by its cause and the token where it begins. A new compiler may change its words, its code and its end. */
export function keyOf(finding: Finding, candidate: Candidate, project: Project): string {
  const { kind, cause, thrown } = finding;
  const errorName = /^\w+(?=:|$)/.exec(thrown?.name ?? "")?.[0];
  const what = [kind === "compile-error" ? cause : kind, errorName].filter(Boolean).join(" ");
  const token = tokenOf(finding, candidate, project);
  return token ? `${what} at ${token}` : what;
}

/** The name or the module that was not found, if that is the problem. Its every use is one problem. */
export function missingNameOf(finding: Finding, candidate: Candidate, project: Project): string | undefined {
  const { cause, error, runCause } = finding;
  if (runCause?.kind === "undefined-name") return withoutSuffixes(runCause.name);
  if (runCause?.kind === "missing-module") return runCause.specifier;
  if (runCause || (cause !== "undefined-name" && cause !== "missing-module")) return undefined;
  const specifier = /^["'`](.*)["'`]$/.exec(error?.role ? error.text : "")?.[1];
  return specifier ?? tokenOf(finding, candidate, project)?.replace(/^["']|["']$/g, "");
}

function tokenOf({ at }: Finding, { example, path }: Candidate, project: Project): string | undefined {
  if (at.file === path && at.start === example.offset) return undefined;
  const text = project.documents.get(at.file).text.slice(at.start, at.start + LONGEST_TOKEN);
  return FIRST_TOKEN.exec(text)?.[0].trimEnd();
}

/** The items that are left once each recorded key has accounted for one. */
export function notAmong<T>(items: readonly T[], recorded: readonly string[], keyOfItem: (item: T) => string): T[] {
  const left = groupBy(recorded, (key) => key);
  return items.filter((item) => left.get(keyOfItem(item))?.pop() === undefined);
}

/** Whether an example's code has a placeholder's name, or the member of a symbol such as `Queue.flush`. */
export function mayUse({ example }: Candidate, name: string): boolean {
  return example.code.text.includes(name.slice(name.lastIndexOf(".") + 1));
}
