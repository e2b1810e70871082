import { nearMiss } from "../base/text/suggest.ts";
import type { Note } from "../model/example.ts";
import { languageNamed, type Language } from "../model/language.ts";
import { wordsOf, type Word } from "./info-string.ts";
import type { Attributes } from "../model/attributes.ts";

const SWITCHES: Record<string, Attributes> = {
  ignore: { ignore: true },
  no_run: { noRun: true },
  no_prelude: { noPrelude: true },
  standalone: { standalone: true },
  network: { network: true },
  continue: { continues: true },
  skeptic_template: { isTemplate: true },
};

const PLATFORMS = "aix android cygwin darwin freebsd haiku linux netbsd openbsd sunos win32 windows macos".split(" ");
const PLATFORM_ALIASES: Record<string, string> = { windows: "win32", macos: "darwin" };
const NAMES = [...Object.keys(SWITCHES), "should_panic", "should_throw", "compile_fail", "timeout", "output"];
const EDITION = /^es(?:201[5-9]|202[0-6]|next)$/;
export const MAX_TIMEOUT: number = 2 ** 31 - 1;

/** `no-run` and `noRun` are `no_run`. */
function canonical(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .replaceAll("-", "_")
    .toLowerCase();
}

/** What a word says; a complaint, if it is ours and malformed; `undefined`, if it is another tool's. */
export function readWord({ name, value }: Word): Attributes | string | undefined {
  const key = canonical(name);
  const texts = value ? [value] : [];
  if (Object.hasOwn(SWITCHES, key)) return value === undefined ? SWITCHES[key] : `\`${name}\` takes no value.`;
  if (key === "should_panic" || key === "should_throw") return { shouldThrow: texts };
  if (key === "compile_fail") return { compileFail: texts };
  if (key === "file") return value ? { file: value } : "`file` needs a path, as in `file=a.ts`.";
  if (key === "timeout") return readTimeout(value);
  if (name.startsWith("skt-")) return { template: name.slice("skt-".length) };
  if (value !== undefined) return undefined;
  if (/^ts\d{4,}$/.test(key)) return { codes: [key.toUpperCase()] };
  if (EDITION.test(name.toLowerCase())) return { edition: name.toLowerCase() };
  if (key.startsWith("ignore_")) return readIgnore(key.slice("ignore_".length));
  return undefined;
}

function readTimeout(value: string = ""): Attributes | string {
  const valid = /^\d+$/.test(value) && Number(value) > 0 && Number(value) <= MAX_TIMEOUT;
  return valid ? { timeout: Number(value) } : "`timeout` needs a number of milliseconds, as in `timeout=5000`.";
}

function readIgnore(target: string): Attributes | string {
  if (PLATFORMS.includes(target) || /^node\d+$/.test(target)) return { ignoreOn: [PLATFORM_ALIASES[target] ?? target] };
  const meant = nearMiss(target, PLATFORMS);
  const cure = meant ? `Did you mean \`ignore-${meant}\`?` : "Name a platform, or a version as in `ignore-node20`.";
  return `\`ignore-${target}\` names nothing that is known. ${cure}`;
}

/** The later set wins, but lists add up. */
export function mergeAttributes(earlier: Attributes, later: Attributes): Attributes {
  const merged = { ...earlier, ...later };
  for (const key of ["ignoreOn", "shouldThrow", "compileFail", "codes"] as const) {
    if (earlier[key] && later[key]) merged[key] = [...earlier[key], ...later[key]];
  }
  return merged;
}

export interface Info {
  language?: Language;
  /** The first word is neither one of our languages nor an attribute. */
  foreign: boolean;
  attributes: Attributes;
  /** With offsets into the info string. */
  complaints: Note[];
}

/**
 * Reads a fence's info string. In a `directive` no other tool has a say, so every unknown word is a complaint.
 *
 * @example
 * ```ts
 * import { parseInfo } from "tskeptic/core";
 *
 * parseInfo('ts,no-run title="a.ts"').attributes; // => { noRun: true }
 * ```
 */
export function parseInfo(text: string, directive: boolean = false): Info {
  const info: Info = { foreign: false, attributes: {}, complaints: [] };
  wordsOf(text).forEach((word, index) => {
    const language = index === 0 && !directive ? languageNamed(word.name) : undefined;
    if (language) return void (info.language = language);
    const read = readWord(word) ?? readOutput(word);
    if (index === 0 && !directive) info.foreign = read === undefined;
    if (typeof read === "object") return void (info.attributes = mergeAttributes(info.attributes, read));
    const message = read ?? misspelling(word.name, index === 0 && !directive, directive);
    if (message) info.complaints.push({ start: word.start, end: word.end, message });
  });
  return info;
}

/** `output` is apart from the attributes, since a docs site shows it as the block's language. */
function readOutput({ name, value }: Word): Attributes | undefined {
  return name.toLowerCase() === "output" && value === undefined ? { isOutput: true } : undefined;
}

function misspelling(name: string, first: boolean, directive: boolean): string | undefined {
  if (name === "") return undefined;
  const key = canonical(name);
  const meant = nearMiss(key, first ? [...NAMES, "typescript", "javascript"] : NAMES);
  if (meant && meant !== key) {
    const spelling = meant.replace("skeptic_", "skeptic-");
    return `\`${name}\` is not an attribute or a language that is tested. Did you mean \`${spelling}\`?`;
  }
  if (/^es\d+$/.test(key) && key.length > 4) return `\`${name}\` is not an edition; they run from es2015 to esnext.`;
  return directive ? `\`${name}\` is not an attribute.` : undefined;
}
