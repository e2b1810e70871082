// Builds reports by hand, so that a reporter can be shown cases that are hard to provoke in a real run.
import { createReporter } from "../../../../packages/cli/src/report/create-reporter.ts";

const README = ["# Guide", "", "```ts", 'import { add } from "lib";', 'add("1", 2);', "```", ""].join("\n");

/** Text that means something to XML, TAP, YAML, a terminal or a CI log. */
export const HOSTILE = `<a b="c">&amp; ]]> 100%0A, \\ # SKIP\n::error::x\n  ...\nnot ok 9\n##[error]y \x1b[2J\0\x9b 日本`;
export const HOSTILE_SHOWN = HOSTILE.replace("\x1b", "\\x1b").replace("\0", "\\x00").replace("\x9b", "\\x9b");

const problem = (fields) => ({
  kind: "compile-error",
  cause: "type-error",
  message: "Not a number.",
  file: "README.md",
  line: 5,
  column: 5,
  ...fields,
});

export const warning = (fields) => ({
  rule: "invalid-attribute",
  message: "Did you mean no_run?",
  file: "README.md",
  line: 3,
  column: 7,
  ...fields,
});

export const example = ({ file = "README.md", line = 3, ...fields } = {}) => ({
  name: `${file} - Guide (line ${line})`,
  file,
  line,
  package: "lib",
  status: "passed",
  output: "",
  problems: [],
  ...fields,
});

export const failing = (problems, fields) => example({ status: "failed", problems: problems.map(problem), ...fields });

export const doubtful = (doubt, line, { hint, ...fields } = {}) =>
  failing([{ line, hint }], { line, diagnosis: "mistake", doubt, ...fields });

export function report(examples, fields) {
  const having = (status) => examples.filter((result) => result.status === status).length;
  const totals = {
    passed: having("passed"),
    failed: having("failed"),
    ignored: having("ignored"),
    known: having("known"),
  };
  return {
    version: 1,
    ok: examples.every((result) => result.status !== "failed" || result.updated),
    summary: { ...totals, filtered: 0 },
    examples,
    warnings: [],
    packages: [{ name: "lib", directory: ".", ...totals }],
    compilers: [{ name: "native", version: "7.1.2" }],
    statements: { checked: 0, unchecked: [] },
    timings: { total: 1234 },
    ...fields,
  };
}

/** Returns what a reporter prints for a run. `before` holds the events between the start and the first result. */
export function render(name, run, { documents = { "README.md": README }, sink, before = [], ...context } = {}) {
  let text = "";
  const reporter = createReporter(name, {
    sink: { ...sink, write: (chunk) => (text += chunk) },
    cwd: "/repo",
    env: {},
    rerun: ["npx", "doctest"],
    readDocument: (file) => documents[file],
    showOutput: false,
    showUnchecked: false,
    ...context,
  });
  reporter({ type: "start", examples: run.listed ?? run.examples });
  for (const event of before) reporter(event);
  for (const result of run.examples) reporter({ type: "result", result });
  reporter({ type: "end", report: run });
  return text;
}
