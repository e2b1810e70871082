import test from "ava";
import { judge } from "../../../../packages/service/src/judge/judge.ts";

const CODE = "add('1');";

/** Evidence on an example whose code is at offset 100 of its document. */
function evidence({ attributes = {}, errors = [], ending }) {
  const segments = [{ at: 0, length: CODE.length, file: "/a.md", offset: 100, role: "own" }];
  const main = { path: "/a_md-1.ts", text: CODE, segments, preludeEnd: 0 };
  const diagnostics = errors.map((code) => ({
    file: main.path,
    start: 4,
    end: 7,
    code,
    message: "No.",
    syntactic: false,
  }));
  return {
    source: { path: "/a.md", example: { offset: 94, attributes } },
    file: "a.md",
    unit: { main, files: [], stated: [], steps: [], firstOwnStep: 0, followsOn: false },
    checked: { diagnostics, types: [] },
    execution: ending && { outcome: { ending, output: "", messages: [], duration: 1 }, frames: [] },
  };
}

const kinds = (facts) => judge(evidence(facts)).findings.map(({ kind }) => kind);
const thrown = (name, message, more) => ({ kind: "thrown", thrown: { name, message, frames: [], ...more } });

test("a compile error is placed in the document", (t) => {
  const [finding] = judge(evidence({ errors: [2345] })).findings;
  t.like(finding, { kind: "compile-error", code: "TS2345", at: { file: "/a.md", start: 104, end: 107 } });
});

test("compile_fail takes a type error, and a missing name only if its code is listed", (t) => {
  t.deepEqual(kinds({ attributes: { compileFail: [] }, errors: [2345] }), []);
  t.deepEqual(kinds({ attributes: { compileFail: [] }, errors: [2304] }), ["compile-error"]);
  t.deepEqual(kinds({ attributes: { compileFail: [], codes: ["TS2304"] }, errors: [2304] }), []);
  t.deepEqual(kinds({ attributes: { compileFail: ["Yes"] }, errors: [2345] }), ["expected-compile-error"]);
  t.deepEqual(kinds({ attributes: { compileFail: [] } }), ["expected-compile-error"]);
});

test("should_throw takes the example's own throw, and no other", (t) => {
  const attributes = { shouldThrow: [] };
  const missingModule = thrown("Error", "Cannot find it", { code: "ERR_MODULE_NOT_FOUND" });
  t.deepEqual(kinds({ attributes, ending: thrown("RangeError", "Too far") }), []);
  t.deepEqual(kinds({ attributes, ending: thrown("ReferenceError", "x is not defined", { undefinedName: "x" }) }), [
    "thrown",
  ]);
  t.deepEqual(kinds({ attributes, ending: missingModule }), ["thrown"]);
  t.deepEqual(kinds({ attributes, ending: thrown("SyntaxError", "No", { unparsed: "/a_md-1.ts" }) }), ["thrown"]);
  t.deepEqual(kinds({ attributes, ending: { ...thrown("Error", "Early"), loading: true } }), ["thrown"]);
  t.deepEqual(kinds({ attributes, ending: { kind: "finished" } }), ["expected-throw"]);
});

test("a message names the document, and not the module that is on no disk", (t) => {
  const [finding] = judge(evidence({ ending: thrown("Error", "Imported from /a_md-1.ts") })).findings;
  t.is(finding.message, "Error: Imported from a.md");
});

test("judging changes nothing that it is given", (t) => {
  const given = evidence({ ending: thrown("Error", "Imported from /a_md-1.ts") });
  const before = structuredClone(given);
  t.deepEqual(judge(given), judge(given));
  t.deepEqual(given, before);
});
