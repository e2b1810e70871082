// How an example and its problems are written in the baseline. Users store these forms, so they must never change.
import { createHash } from "node:crypto";
import { relativePath, type Example } from "@tskeptic/core";
import type { Finding } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { ExampleEntry, NameEntry } from "./baseline-file.ts";

/** A word, a string, a line comment or one other character. */
const FIRST_TOKEN = /^(?:[\p{ID_Continue}$]+|"[^"\r\n]*"|'[^'\r\n]*'|\/\/.*|\S)/u;
const LONGEST_TOKEN = 60;

export function fileOf(path: string, { workspace }: Project): string {
  return relativePath(workspace.root.directory, path);
}

/** Without its problems. */
export function entryFor({ path, example }: Candidate, project: Project): ExampleEntry {
  return { file: fileOf(path, project), hash: hashOf(example), title: example.title };
}

function hashOf({ language, code }: Example): string {
  const lines = code.text.split("\n").map((line) => line.trimEnd());
  return createHash("sha256")
    .update(`${language}\n${lines.join("\n").trim()}`)
    .digest("hex")
    .slice(0, 16);
}

export function exampleKey({ file, hash }: ExampleEntry): string {
  return `${hash} ${file}`;
}

export function nameKey({ file, kind, name }: NameEntry): string {
  return JSON.stringify([file, kind, name]);
}

/** A problem by its cause and the token where it begins. A new compiler may change its words, its code and its end. */
export function recordOf({ kind, cause, thrown, at }: Finding, { example, path }: Candidate, project: Project): string {
  const errorName = /^\w+(?=:|$)/.exec(thrown?.name ?? "")?.[0];
  const what = [kind === "compile-error" ? cause : kind, errorName].filter(Boolean).join(" ");
  if (at.file === path && at.start === example.offset) return what;
  const text = project.documents.get(at.file).text.slice(at.start, at.start + LONGEST_TOKEN);
  const token = FIRST_TOKEN.exec(text)?.[0].trimEnd();
  return token ? `${what} at ${token}` : what;
}
