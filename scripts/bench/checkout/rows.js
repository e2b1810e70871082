// What is timed on a real checkout. Its examples need not pass, so each row notes what its tool counted.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { assertRun, time } from "../command.js";
import { DOCTEST } from "../tools.js";
import { timeDiagnose } from "./diagnose.js";
import { whileEdited } from "./edit.js";
import { measureEdits, timeCompletion, timeKeystroke } from "./editor.js";
import { timeFloor } from "./floor.js";

/**
 * @typedef {object} Checkout
 * @property {string} directory
 * @property {string[]} paths What to test in it; with none, all.
 * @property {string[]} flags More for every run of doctest.
 * @property {string} [edit] The file to edit for `--changed`.
 * @property {string} [page] The document to edit for `diagnose` and for the language server.
 * @property {string} [against] The command of another build.
 */

const AGAINST_HEAD = ["--against", "HEAD"];
const VITEST = "node_modules/vitest/vitest.mjs";
/** Where Effect configures @effect/doctest. */
const VITEST_DOCS_CONFIG = "vitest.docs.ts";

async function timeDoctest({ directory, paths, flags }, more = [], command = DOCTEST) {
  const run = await time(
    { argv: [process.execPath, command, ...paths, "--reporter", "json", ...flags, ...more] },
    directory,
  );
  assertRun(run.code <= 1 && run.stdout.startsWith("{"), `doctest gave no report, and exited with ${run.code}`, run);
  const { examples, summary, timings, changed } = JSON.parse(run.stdout);
  const counts = `${examples.length} examples, ${summary.passed} passed`;
  return { seconds: run.seconds, note: changed ? `${counts}; changed files: ${changed.files}` : counts, timings };
}

async function timeVitest({ directory, paths }) {
  const run = await time(
    { argv: [process.execPath, VITEST, "run", "--config", VITEST_DOCS_CONFIG, ...paths] },
    directory,
  );
  const [, counts] = /^\s*Tests\s+(\d.*)/m.exec(run.stdout) ?? [];
  assertRun(counts, `Vitest ran no test, and exited with ${run.code}`, run);
  return { seconds: run.seconds, note: `tests: ${counts.replaceAll(" |", ",")}` };
}

async function timeFirstRun(checkout) {
  const { loadWorkspace } = await import("tskeptic/core");
  const { root } = await loadWorkspace(checkout.directory);
  rmSync(join(root.directory, "node_modules/.cache/tskeptic"), { recursive: true, force: true });
  return timeDoctest(checkout);
}

function timeChanged(checkout, more) {
  return whileEdited(checkout.edit, () => timeDoctest(checkout, ["--changed", ...more]));
}

/** In the order in which they run. A row is measured if all its `parts` are chosen, and it `applies`. */
export const ROWS = [
  { id: "floor", parts: ["floor"], label: "the floor: native `tsc` on the library alone", measure: timeFloor },
  {
    id: "cold",
    parts: ["cold"],
    label: "`doctest --no-cache`",
    measure: (checkout) => timeDoctest(checkout, ["--no-cache"]),
  },
  {
    id: "against",
    parts: ["against"],
    label: "the other build, with `--no-cache`",
    applies: ({ against }) => against !== undefined,
    measure: (checkout) => timeDoctest(checkout, ["--no-cache"], checkout.against),
  },
  {
    id: "own-tool",
    parts: ["own-tool"],
    label: "its own @effect/doctest on Vitest, which checks no types",
    applies: ({ directory }) => [VITEST, VITEST_DOCS_CONFIG].every((file) => existsSync(join(directory, file))),
    measure: timeVitest,
  },
  { id: "first", parts: ["cache"], label: "`doctest`, filling an empty cache", measure: timeFirstRun },
  {
    id: "second",
    parts: ["cache"],
    label: "`doctest`, again with nothing changed",
    measure: (checkout) => timeDoctest(checkout),
  },
  {
    id: "changed-warm",
    parts: ["changed", "cache"],
    label: "`doctest --changed`, after an edit to one function",
    applies: ({ edit }) => edit !== undefined,
    measure: (checkout) => timeChanged(checkout, []),
  },
  {
    id: "changed",
    parts: ["changed"],
    label: "`doctest --changed --no-cache`, after an edit to one function",
    applies: ({ edit }) => edit !== undefined,
    measure: (checkout) => timeChanged(checkout, ["--no-cache"]),
  },
  {
    id: "page",
    parts: ["diagnose"],
    label: "`doctest --no-cache` on one page",
    applies: ({ page }) => page !== undefined,
    measure: (checkout) => timeDoctest({ ...checkout, paths: [checkout.page] }, ["--no-cache"]),
  },
  {
    id: "diagnose",
    parts: ["diagnose"],
    label: "`diagnose`, after an edit to that page",
    applies: ({ page }) => page !== undefined,
    measure: timeDiagnose,
  },
  {
    id: "page-checked",
    parts: ["editor"],
    label: "`doctest --no-run --no-cache` on one document",
    applies: ({ page }) => page !== undefined,
    measure: (checkout) => timeDoctest({ ...checkout, paths: [checkout.page] }, ["--no-run", "--no-cache"]),
  },
  {
    id: "keystroke",
    parts: ["editor"],
    label: "`--lsp`, from a keystroke in that document to its diagnostics",
    applies: ({ page }) => page !== undefined,
    measure: timeKeystroke,
  },
  {
    id: "completion",
    parts: ["editor"],
    label: "`--lsp`, from a keystroke to its completions",
    applies: ({ page }) => page !== undefined,
    measure: timeCompletion,
  },
  {
    id: "edits",
    parts: ["edits"],
    label: "`--lsp`, 1,000 edits to that document",
    applies: ({ page }) => page !== undefined,
    measure: measureEdits,
  },
  {
    id: "guard-warm",
    parts: ["guard", "cache"],
    label: "`doctest --against HEAD`, with nothing changed",
    measure: (checkout) => timeDoctest(checkout, AGAINST_HEAD),
  },
  {
    id: "guard",
    parts: ["guard"],
    label: "`doctest --against HEAD --no-cache`, with nothing changed",
    measure: (checkout) => timeDoctest(checkout, [...AGAINST_HEAD, "--no-cache"]),
  },
  {
    id: "guard-edited",
    parts: ["guard"],
    label: "`doctest --against HEAD --no-cache`, after an edit to one function",
    applies: ({ edit }) => edit !== undefined,
    measure: (checkout) => whileEdited(checkout.edit, () => timeDoctest(checkout, [...AGAINST_HEAD, "--no-cache"])),
  },
];

export const CHECKOUT_PARTS = [...new Set(ROWS.flatMap(({ parts }) => parts))];
