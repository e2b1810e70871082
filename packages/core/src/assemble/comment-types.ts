import { docCommentsIn } from "../base/text/words.ts";
import type { FreeName } from "../model/outline.ts";
import type { Part } from "./layout.ts";

/** Its group is a tag's type, with braces nested up to twice. */
const TAG_TYPE = /@\w+\s*\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}/g;
/** Its group has the names that the tag declares. */
const DECLARING_TAG =
  /@(?:typedef|callback|template)\b\s*(?:\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}\s*)?([\w$]+(?:\s*,\s*[\w$]+)*)/g;
const IMPORT_TAG = /@import\b([^@]*?)\bfrom\b/g;
const STRING = /"[^"]*"|'[^']*'/g;
/** A name that is neither a member nor a key. */
const TYPE_NAME = /(?<![\w$]|(?<!\.)\.)[A-Za-z_$][\w$]*(?![\w$]|\??:)/g;
const KEYWORD =
  /^(?:any|unknown|never|void|undefined|null|true|false|string|number|boolean|bigint|symbol|object|function|new|this|const|typeof|keyof|readonly|extends|infer|import|in|is|asserts)$/;

/** The names that only the types in some JavaScript's JSDoc use, and that it does not declare. */
export function commentTypesOf(parts: readonly Part[]): FreeName[] {
  const text = parts.flatMap(({ code }) => docCommentsIn(code.text)).join("\n");
  if (text === "") return [];
  const groupsOf = (pattern: RegExp): string => Array.from(text.matchAll(pattern), ([, group]) => group).join(";");
  const inComments = `${groupsOf(DECLARING_TAG)};${groupsOf(IMPORT_TAG)}`.match(/[\w$]+/g) ?? [];
  const inCode = parts.flatMap(({ outline }) => [...outline.declared, ...outline.free.map(({ name }) => name)]);
  const taken = new Set([...inComments, ...inCode]);
  const used = new Set(groupsOf(TAG_TYPE).replace(STRING, "").match(TYPE_NAME));
  const names = [...used].filter((name) => !taken.has(name) && !KEYWORD.test(name));
  return names.map((name) => ({ name, asValue: false, asType: true, called: false }));
}
