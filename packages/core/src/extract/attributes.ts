import { nearMiss } from "../base/text/suggest.ts";
import type { Attributes } from "../model/attributes.ts";
import type { Lint } from "../model/example.ts";
import { languageNamed, type Language } from "../model/language.ts";
import { wordsOf, type Word } from "./info-string.ts";
import { normalizeIsoTime } from "./iso-time.ts";
import { withoutTitle } from "./title.ts";

const SWITCHES: Record<string, Attributes> = {
  ignore: { ignore: true },
  no_run: { noRun: true },
  no_prelude: { noPrelude: true },
  standalone: { standalone: true },
  network: { network: true },
  dom: { dom: true },
  tempdir: { tempdir: true },
  continue: { continues: true },
  skeptic_template: { isTemplate: true },
};

const PLATFORMS = "aix android cygwin darwin freebsd haiku linux netbsd openbsd sunos win32 windows macos".split(" ");
const PLATFORM_ALIASES: Record<string, string> = { windows: "win32", macos: "darwin" };
const NAMES = [
  ...Object.keys(SWITCHES),
  "should_panic",
  "should_throw",
  "compile_fail",
  "timeout",
  "output",
  "placeholders",
];
const EDITION = /^es(?:201[5-9]|202[0-6]|next)$/;
/** The longest delay that Node's timers take. */
const MAX_TIMEOUT = 2 ** 31 - 1;

/** What one of our words says, or what is wrong with it. */
type Reading = { attributes: Attributes; complaint?: undefined } | { attributes?: undefined; complaint: string };

/** `no-run` and `noRun` are `no_run`. */
function canonical(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .replaceAll("-", "_")
    .toLowerCase();
}

/** Gives `undefined` for a word that is another tool's. */
export function readWord({ name, value }: Word): Reading | undefined {
  const key = canonical(name);
  const texts = value ? [value] : [];
  const switched = Object.hasOwn(SWITCHES, key) ? SWITCHES[key] : undefined;
  if (switched) return value === undefined ? { attributes: switched } : { complaint: `\`${name}\` takes no value.` };
  if (key === "should_panic" || key === "should_throw") return { attributes: { shouldThrow: texts } };
  if (key === "compile_fail") return { attributes: { compileFail: texts } };
  if (key === "file") return readFile(value);
  if (key === "timeout") return readTimeout(value);
  if (key === "now") return readNow(value);
  if (key === "package" && value !== undefined) return readPackage(value);
  if (key === "placeholders") return readPlaceholders(value);
  if (name.startsWith("skt-")) return { attributes: { template: name.slice("skt-".length) } };
  if (value !== undefined) return undefined;
  if (/^ts\d{4,}$/.test(key)) return { attributes: { codes: [key.toUpperCase()] } };
  if (EDITION.test(name.toLowerCase())) return { attributes: { edition: name.toLowerCase() } };
  if (key.startsWith("ignore_")) return readIgnore(key.slice("ignore_".length));
  return undefined;
}

function readFile(file: string | undefined): Reading {
  return file ? { attributes: { file } } : { complaint: "`file` needs a path, as in `file=a.ts`." };
}

function readPackage(name: string): Reading {
  return name
    ? { attributes: { package: name } }
    : { complaint: "`package` needs a name, as in `package=@kit/react`." };
}

function readPlaceholders(list = ""): Reading {
  const placeholders = list.split(/[\s,]+/).filter(Boolean);
  if (placeholders.length > 0) return { attributes: { placeholders } };
  return { complaint: "`placeholders` needs names, as in `placeholders=user,fetchUser`." };
}

function readTimeout(value = ""): Reading {
  const timeout = Number(value);
  const isValid = /^\d+$/.test(value) && timeout > 0 && timeout <= MAX_TIMEOUT;
  if (isValid) return { attributes: { timeout } };
  return { complaint: "`timeout` needs a number of milliseconds, as in `timeout=5000`." };
}

function readNow(value = ""): Reading {
  const now = normalizeIsoTime(value);
  if (now !== undefined) return { attributes: { now } };
  return { complaint: "`now` needs an ISO time, as in `now=2014-10-06T12:00:00Z`." };
}

function readIgnore(target: string): Reading {
  const isKnown = PLATFORMS.includes(target) || /^node\d+$/.test(target);
  if (isKnown) return { attributes: { ignoreOn: [PLATFORM_ALIASES[target] ?? target] } };
  const meant = nearMiss(target, PLATFORMS);
  const cure = meant ? `Did you mean \`ignore-${meant}\`?` : "Name a platform, or a version as in `ignore-node20`.";
  return { complaint: `\`ignore-${target}\` names nothing that is known. ${cure}` };
}

/** The later set wins, but lists add up. */
export function mergeAttributes(earlier: Attributes, later: Attributes): Attributes {
  const merged = { ...earlier, ...later };
  for (const key of ["ignoreOn", "shouldThrow", "compileFail", "codes", "placeholders"] as const) {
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
  complaints: Omit<Lint, "rule">[];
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
export function parseInfo(text: string, directive = false): Info {
  const info: Info = { foreign: false, attributes: {}, complaints: [] };
  const words = directive ? wordsOf(text) : attributeWordsOf(text);
  for (const [index, word] of words.entries()) {
    const mayBeLanguage = index === 0 && !directive;
    const language = mayBeLanguage ? languageNamed(word.name) : undefined;
    if (language) {
      info.language = language;
      continue;
    }
    const reading = readOurs(word);
    if (mayBeLanguage) info.foreign = reading === undefined;
    if (reading?.attributes) {
      info.attributes = mergeAttributes(info.attributes, reading.attributes);
      continue;
    }
    const message = reading?.complaint ?? complaintAboutUnknown(word.name, { mayBeLanguage, directive });
    if (!message) continue;
    const spelling = reading ? undefined : spellingOf(word.name, mayBeLanguage);
    const meant = spelling && spelling + text.slice(word.start + word.name.length, word.end);
    info.complaints.push({ start: word.start, end: word.end, message, ...(meant && { meant }) });
  }
  return info;
}

/** The words of a fence's info string that may be its language or its attributes. */
export function attributeWordsOf(text: string): Word[] {
  const place = { mayBeLanguage: false, directive: false };
  // A near miss of one of our words is kept, to be warned of.
  const isOurs = (word: Word): boolean => Boolean(readOurs(word) ?? complaintAboutUnknown(word.name, place));
  return withoutTitle(wordsOf(text), text, isOurs);
}

function readOurs(word: Word): Reading | undefined {
  return readWord(word) ?? readOutput(word) ?? readOtherTools(word);
}

/** `output` is not read by `readWord`, whose words are hidden from readers: a docs site shows it as the language. */
function readOutput({ name, value }: Word): Reading | undefined {
  return name.toLowerCase() === "output" && value === undefined ? { attributes: { isOutput: true } } : undefined;
}

/** These words stay on the fence that readers see, since they are other tools': mdBook's, docgen's and Vitest's. */
function readOtherTools({ name, value }: Word): Reading | undefined {
  if (name === "hidelines" && value) return { attributes: { hiddenPrefix: value } };
  // docgen neither checks nor runs such a block.
  if (name === "skip-type-checking") return { attributes: { ignore: true } };
  // Vitest's plugin evaluates stated values.
  return /^@?import\.meta\.vitest$/.test(name) ? { attributes: { evaluateValues: true } } : undefined;
}

/** The word of ours that an unknown one is a near miss of. */
function spellingOf(name: string, mayBeLanguage: boolean): string | undefined {
  const key = canonical(name);
  const meant = nearMiss(key, mayBeLanguage ? [...NAMES, "typescript", "javascript"] : NAMES);
  return meant === key ? undefined : meant?.replace("skeptic_", "skeptic-");
}

function complaintAboutUnknown(
  name: string,
  place: { mayBeLanguage: boolean; directive: boolean },
): string | undefined {
  if (name === "") return undefined;
  const spelling = spellingOf(name, place.mayBeLanguage);
  if (spelling) return `\`${name}\` is not an attribute or a language that is tested. Did you mean \`${spelling}\`?`;
  if (/^es\d{3,}$/.test(canonical(name))) return `\`${name}\` is not an edition; they run from es2015 to esnext.`;
  return place.directive ? `\`${name}\` is not an attribute.` : undefined;
}
