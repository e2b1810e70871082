// Assesses a throw, a timeout or a wrong result by its cause, and by what its statement rests on.
import { basename } from "node:path";
import { isObject } from "../../base/files/json.ts";
import { contains } from "../../base/text/lines.ts";
import type { RunCause } from "../../model/run-cause.ts";
import { manifestIfValid } from "../../project/workspace/manifest.ts";
import { announcementIn, speaksOfThrow } from "../../stated/announcement.ts";
import { lackOfGlobal } from "../bind/host-globals.ts";
import { isAmended, type Step } from "../draft.ts";
import {
  IRRELEVANT,
  isInSupplied,
  lacking,
  LEFT_OUT,
  guessed,
  SURE,
  type Assessment,
  type Case,
  type Symptom,
} from "./assessment.ts";
import { knownThrow } from "./frameworks.ts";
import { assessModule, assessName } from "./unresolved.ts";

const NEVER_ENDS: Assessment = {
  is: "mistake",
  doubt: "strictness",
  hint: "If it is meant to keep running, mark it `no_run`.",
};

const READERS_FILE = guessed("The file may stand for one of the reader's. If so, mark the block `no_run`.");

const OWN_ERROR: Assessment = {
  is: "mistake",
  doubt: "strictness",
  hint: "The example gives the library this error itself. If the throw is meant, mark it `should_throw` or `no_run`.",
};

/** A string in quotes, a bracket, or a run of the spaces that Node lays a value out with. An apostrophe opens no string. */
const PRINTED_TOKEN = /(?<!\w)(["'])(?:\\.|(?!\1)[^\\\n])*\1|[[\]{}]|[ \t\r\n]+/g;

export function assessRun(symptom: Symptom, context: Case): Assessment {
  const { at, runCause } = symptom;
  const { draft, source } = context;
  const known = runCause && byCause(runCause, context);
  if (known && known.is !== "mistake") return known;
  if (runCause && isInSupplied(symptom, draft)) return IRRELEVANT;
  if (known) return known;

  const { kind, stated, actual } = symptom;
  if (kind === "expected-throw" && !runCause && onlyNamesError(symptom, context)) {
    return guessed("The comment was taken to state a throw. If the error is returned, say so in other words.");
  }
  if (stated !== undefined && actual !== undefined && withoutLayout(stated) === withoutLayout(actual)) {
    return {
      is: "mistake",
      doubt: "strictness",
      hint: "The two differ only in their quotes, or in spaces around brackets.",
    };
  }
  const steps = stepsAt(symptom, context);
  if (runCause?.kind === "error") {
    const isMeant = draft.meantErrors.some(
      ({ file = source.path, ...range }) => file === at.file && contains(range, at.start),
    );
    if (isMeant) return { is: "assumed", assumption: { kind: "meant-error" }, runs: true };
    // What the library throws after an `await` has no frame in the example, and only a TypeError tells of missing data.
    const mayLackData = at.start !== source.example.offset || runCause.name === "TypeError";
    if (mayLackData && steps.some(({ lacksData }) => lacksData)) return LEFT_OUT;
    if (kind === "thrown" && draft.handedStrings.includes(runCause.text)) return OWN_ERROR;
  }
  const { guesses, supplied } = draft;
  const isBorrowed = (name: string): boolean => supplied.length > 0 && draft.assumed.some((item) => item.name === name);
  const names = steps.flatMap((step) => step.names);
  // What borrowed code rests on is not traced, so any of its guesses counts for all that uses it.
  const guess =
    guesses.find(({ name }) => names.includes(name)) ??
    guesses.find(({ name }) => !draft.free.includes(name) && names.some(isBorrowed));
  return guess ? guessed(guess.hint) : SURE;
}

function byCause(cause: RunCause, context: Case): Assessment | undefined {
  const { draft, source, hasDom } = context;
  switch (cause.kind) {
    case "undefined-name": {
      const { name } = cause;
      if (hasDom && lackOfGlobal(name)?.kind === "dom") return lacking("browser", name);
      // The first run of JavaScript threw for a name that has since been supplied.
      if (draft.assumed.some((item) => item.name === name)) return IRRELEVANT;
      const assessment = assessName(name, context);
      const isInLibrary = !draft.free.some((free) => free.startsWith(name));
      return isInLibrary && assessment.is !== "environment" ? undefined : assessment;
    }
    case "missing-module":
      // Node could not load it if it were installed.
      if (cause.specifier === "react-native") return lacking("runtime", cause.specifier);
      return assessModule(cause.specifier, cause.isOwn || cause.specifier === context.jsxRuntime, context);
    case "other-runtime":
      return lacking("runtime", /^https?:/.test(cause.specifier) ? "imports from a URL" : cause.specifier);
    case "needs-plugin":
      return lacking("asset", cause.extension);
    case "missing-dom":
      return lacking("dependency", cause.name);
    case "no-host":
      return lacking("host");
    case "syntax":
      return isAmended(draft, source) && !draft.runnable ? IRRELEVANT : undefined;
    case "left-running":
      // With an `await`, the example may never have reached its end.
      if (draft.awaits) return undefined;
      return hasDom ? lacking("open-page") : NEVER_ENDS;
    case "serving":
      return NEVER_ENDS;
    case "missing-file":
      return draft.code.text.includes(basename(cause.path)) ? READERS_FILE : undefined;
    case "error":
      return needsNewerNode(cause.dependency, context) ?? knownThrow(cause, context);
  }
}

/** A dependency may throw anything under a Node that its `engines` rule out. */
function needsNewerNode(dependency: string | undefined, { resolver, source }: Case): Assessment | undefined {
  const folder = dependency && resolver.installedFor(dependency, source.path);
  const engines = folder && manifestIfValid(folder, resolver.disk)?.engines;
  const range = isObject(engines) && typeof engines.node === "string" ? engines.node : "";
  const oldest = Math.min(...(range.match(/(?<![\d.])\d+/g) ?? ["0"]).map(Number));
  return oldest > parseInt(process.versions.node)
    ? lacking("runtime", `${dependency ?? ""} (Node ${range})`)
    : undefined;
}

/** A comment that only names an error may show what the call returns. */
function onlyNamesError({ at }: Symptom, { resolver }: Case): boolean {
  const comment = resolver.disk.read(at.file)?.slice(at.start, at.end) ?? "";
  return announcementIn(comment) !== undefined && !speaksOfThrow(comment);
}

/** The statement that a problem is in or after; or all of them, for a problem that has no place. */
function stepsAt({ at }: Symptom, { draft }: Case): Step[] {
  const step = draft.steps.findLast(({ start }) => start <= at.start);
  return step ? [step] : draft.steps;
}

/** Authors write a printed list as they would in code, and Node has its own way. Other spaces are content. */
function withoutLayout(printed: string): string {
  let depth = 0;
  return printed.replace(PRINTED_TOKEN, (token: string, quote: string | undefined, at: number) => {
    if (quote) return `"${token.slice(1, -1)}"`;
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
    if (depth <= 0 || token.trim() !== "") return token;
    const isBesideMark = "[{,".includes(printed.charAt(at - 1)) || "]}".includes(printed.charAt(at + token.length));
    return isBesideMark ? "" : " ";
  });
}
