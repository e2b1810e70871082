// The facts are made by hand. test/stages/core/semantics has the compilers find them.
import test from "ava";
import { assessCompileError } from "../../../../packages/core/src/fragments/assess/compile-errors.ts";
import { diagnosisOf } from "../../../../packages/core/src/fragments/assess/diagnosis.ts";
import { assessRun } from "../../../../packages/core/src/fragments/assess/runs.ts";

const AT = { file: "a.md", start: 10, end: 14 };
const LISTS = [
  "supplied",
  "assumed",
  "signatures",
  "meantErrors",
  "guesses",
  "free",
  "augmented",
  "steps",
  "paths",
  "handedStrings",
];

function caseOf({ language = "ts", ...draft } = {}) {
  return {
    source: { path: "a.md", example: { language, offset: 0 } },
    draft: { ...Object.fromEntries(LISTS.map((name) => [name, []])), language, ...draft },
    api: { has: async (name) => name === "draw", exports: async () => new Map() },
    output: "",
  };
}

const inShort = ({ is, doubt, assumption, lack }) => doubt ?? assumption?.kind ?? lack?.kind ?? is;

async function ofError(code, facts, draft) {
  const known = { involvesLibrary: true, names: ["canvas"], hasGap: false, ...facts };
  const error = { code, category: "type-error", text: "text", role: "own", facts: known };
  return inShort(await assessCompileError({ at: AT, error }, error, caseOf(draft)));
}

const called = (name) => ({ member: { name, owner: "library", use: "called" } });
const guess = (about, name = "canvas") => ({ guesses: [{ name, about, hint: "" }] });

test("the library's own declaration makes a mistake sure", async (t) => {
  t.is(await ofError(2345, {}), "mistake");
  t.is(await ofError(2345, { involvesLibrary: false }), "strictness");
  t.is(await ofError(2345, { involvesLibrary: false }, { language: "js" }), "irrelevant");
});

test("a guess is a doubt only if it feeds the error, and could have changed it", async (t) => {
  t.is(await ofError(2345, {}, guess("name")), "guess");
  t.is(await ofError(2345, {}, guess("name", "other")), "mistake");
  t.is(await ofError(2345, {}, guess("value")), "mistake");
  t.is(await ofError(2339, called("draw"), guess("entry-point")), "guess");
  t.is(await ofError(2339, called("erase"), guess("entry-point")), "mistake");
});

test("a gap excuses what is missing, and not what is wrong", async (t) => {
  t.is(await ofError(2741, { hasGap: true }), "elided");
  t.is(await ofError(2345, { hasGap: true }), "mistake");
});

test("a hole excuses no member that the library has nowhere", async (t) => {
  t.is(await ofError(2339, { ...called("draw"), inferredFromHole: "actual" }), "irrelevant");
  t.is(await ofError(2339, { ...called("erase"), inferredFromHole: "actual" }), "mistake");
});

test("a run is assessed by its cause, and by what its statement rests on", (t) => {
  const ofRun = (runCause, draft) => inShort(assessRun({ at: AT, runCause }, caseOf(draft)));
  const thrown = { kind: "error", name: "RangeError", text: "ECONNREFUSED" };
  const step = { start: 0, end: 20, names: ["canvas"], lacksData: false };
  t.is(ofRun(thrown), "mistake");
  t.is(ofRun(thrown, { steps: [step], ...guess("value") }), "guess");
  t.is(ofRun(thrown, { steps: [{ ...step, lacksData: true }] }), "elided");
  t.is(ofRun({ kind: "no-host" }), "host");
  t.is(ofRun({ kind: "serving" }), "strictness");
});

test("what a dependency throws under a Node that it rules out is the environment's", (t) => {
  const ofEngine = (node) => {
    const resolver = { installedFor: () => "pen", disk: { read: () => JSON.stringify({ engines: { node } }) } };
    const runCause = { kind: "error", name: "TypeError", text: "", dependency: "pen" };
    return inShort(assessRun({ at: AT, runCause }, { ...caseOf(), resolver }));
  };
  t.deepEqual([">=999.1.0", "^18.999.0 || >=999", "*"].map(ofEngine), ["runtime", "mistake", "mistake"]);
});

test("one sure mistake makes an example sure, and comes first", (t) => {
  const doubtful = { problem: "a", assessment: { is: "mistake", doubt: "guess" } };
  const sure = { problem: "b", assessment: { is: "mistake" } };
  const lacking = { problem: "c", assessment: { is: "environment", lack: { kind: "host" } } };
  const diagnosis = (...assessed) => diagnosisOf({ assumed: [], supplied: [] }, assessed, false);
  t.like(diagnosis(doubtful, sure), { doubt: undefined, remaining: [{ problem: "b" }, { problem: "a" }] });
  t.like(diagnosis(lacking, doubtful), { diagnosis: "mistake", doubt: "guess" });
  t.like(diagnosis(lacking), { diagnosis: "environment" });
});
