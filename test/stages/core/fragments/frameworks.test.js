import test from "ava";
import { KNOWN_THROWS, knownThrow } from "../../../../packages/core/src/fragments/assess/frameworks.ts";

function caseOf({ language = "ts", paths = [], types = "src/index.ts", ...fields } = {}) {
  const api = { subject: { name: "kit" }, modules: [{ file: types }] };
  const resolver = { find: () => "src/index.js", isBuildInput: () => true };
  return { source: { example: { language } }, draft: { paths }, api, resolver, hasDom: false, output: "", ...fields };
}

function meaningOf(thrown, { dependency, ...fields } = {}) {
  const [, name, text] = /^(\w*): ([^]*)/.exec(thrown);
  const assessment = knownThrow({ kind: "error", name, text, dependency }, caseOf(fields));
  return assessment && Object.values(assessment.lack ?? assessment.assumption).join(" ");
}

const NULL_READ = "TypeError: Cannot read properties of null (reading 'useState')";
const DOM = { hasDom: true };
const QUERY = "document.querySelector";

/** In the table's order: what is thrown, what that means, where it does, and where it does not. */
const ROWS = [
  [NULL_READ, "elided", { dependency: "react" }, { dependency: "kit" }],
  ["Error: useTile must be called inside setup", "elided"],
  ["TypeError: x", "elided", { output: "[Vue warn]: inject() can only be used inside setup() or so." }, {}],
  ["Error: Function called outside component initialization", "elided"],
  ["Error: [@vue/compiler-sfc] Failed to load TypeScript", "dependency typescript"],
  ["Error: Enable nodeIntegration first", "runtime Electron"],
  ["TypeError: import.meta.glob is not a function", "asset import.meta.glob"],
  ["Error: Deno is not available", "runtime Deno"],
  [
    "TypeError: Object.groupBy is not a function",
    "runtime Object.groupBy",
    { language: "js" },
    { language: "js", paths: ["Object.groupBy"] },
  ],
  [
    "TypeError: Class constructor Tile cannot be invoked without 'new'",
    "dependency kit true",
    { types: "kit.d.ts" },
    {},
  ],
  [NULL_READ, "page", { paths: [QUERY] }, { paths: [QUERY, "document.body"] }],
  ["TypeError: navigator.share is not a function", "browser navigator.share", DOM, {}],
  ["TypeError: Cannot read properties of undefined (reading 'readText')", "browser readText", DOM, {}],
  ["Error: Not supported", "browser", DOM, {}],
  [": Event {\n  target: HTMLScriptElement {}", "browser <script>", DOM, {}],
];

for (const [index, { name, says }] of KNOWN_THROWS.entries()) {
  test(name, (t) => {
    const [thrown, meaning, where, elsewhere] = ROWS[index];
    t.regex(thrown, says);
    t.is(meaningOf(thrown, where), meaning);
    if (elsewhere) t.is(meaningOf(thrown, elsewhere), undefined);
  });
}

test("a crash that mentions a name like a hook's means nothing", (t) => {
  t.is(meaningOf("TypeError: Cannot read properties of null (reading 'useTls')"), undefined);
});
