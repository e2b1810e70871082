// The verdicts are made by hand, so that these tests hold whichever examples the second reading doubts.
import { join } from "node:path";
import test from "ava";
import { Baseline } from "../../../../packages/cli/src/baseline/baseline.ts";
import { emptyVerdict } from "../../../../packages/cli/src/model/verdict.ts";
import { Project } from "../../../../packages/cli/src/project/project.ts";
import { ResultCollector } from "../../../../packages/cli/src/results/result-collector.ts";
import { extract } from "../../../../packages/core/src/index.ts";
import { fence, project } from "../../../support/project.js";

const FILE = "doctest-baseline.jsonl";
const PAGE = { "a.md": fence("board.draw(one, two);") };
const ACCEPT = { accept: true };

/** Holds the page's one example to the baseline, as a mistake with a type error at each of the words in `wrong`. */
async function resultOf({ root }, { doubt, wrong = ["one"], declaresDraw = true }, flags = {}) {
  const loaded = await Project.load({ cwd: root, ...flags });
  const path = join(root, "a.md");
  const document = loaded.documents.get(path);
  const { examples } = await extract(document);
  const candidate = { path, file: "a.md", name: "a.md", example: examples[0], pkg: loaded.ownerOf(path) };
  const at = (word) => ({ file: path, start: document.text.indexOf(word), end: document.text.indexOf(word) + 1 });
  const findings = wrong.map((word) => ({ kind: "compile-error", cause: "type-error", message: word, at: at(word) }));
  const exclude = doubt === "history" || doubt === "generated" ? "a.md" : undefined;
  const triage = { diagnosis: "mistake", doubt, exclude, assumed: [], lacks: [], placeholders: [] };
  const names = [{ name: "draw", at: at("draw"), isDeclared: declaresDraw }];

  const baseline = new Baseline(loaded);
  const { isKnown, verdict } = baseline.standingOf(candidate, { ...emptyVerdict(findings), triage, names }, triage);
  const results = new ResultCollector(loaded);
  const result = results.add(candidate, verdict, isKnown ? "known" : "failed");
  await baseline.reconcile({ found: [candidate], judged: results.judged, seen: undefined });
  return result;
}

test("--accept records a doubtful mistake just as --update-baseline does, and leaves a sure one", async (t) => {
  const [accepted, updated] = [project(t, PAGE), project(t, PAGE)];
  t.like(await resultOf(accepted, {}, ACCEPT), { status: "failed" });
  t.like(await resultOf(accepted, { doubt: "guess" }), { status: "failed", doubt: "guess" });
  t.like(await resultOf(accepted, { doubt: "guess" }, ACCEPT), { status: "known", doubt: "guess" });
  t.like(await resultOf(accepted, { doubt: "guess" }), { status: "known", doubt: "guess" });
  await resultOf(updated, {}, { updateBaseline: true });
  t.is(accepted.read(FILE), updated.read(FILE));
  t.regex(accepted.read(FILE), /^\{"version":2,.*\n.*"hash":.*"problems":\["type-error at one"\]/);
});

test("an accepted doubt fails once it is edited, and can be accepted again", async (t) => {
  const p = project(t, PAGE);
  await resultOf(p, { doubt: "slip" }, ACCEPT);
  p.write({ "a.md": fence("board.draw(one);") });
  t.like(await resultOf(p, { doubt: "slip" }), { status: "failed", doubt: "slip" });
  t.like(await resultOf(p, { doubt: "slip" }, ACCEPT), { status: "known" });
  t.is(p.read(FILE).match(/"hash"/g).length, 1);
});

test("an accepted doubt stays known if it loses its doubt, and has no new problem", async (t) => {
  const p = project(t, PAGE);
  await resultOf(p, { doubt: "guess" }, ACCEPT);
  t.like(await resultOf(p, {}), { status: "known" });
});

const WORSE = {
  "a new problem": { change: { wrong: ["one", "two"] }, message: /^two$/ },
  "a name that the library dropped": { change: { declaresDraw: false }, message: /had `draw`/ },
};

for (const [name, { change, message }] of Object.entries(WORSE)) {
  test(`${name} makes an accepted doubt sure, and --accept leaves it`, async (t) => {
    const p = project(t, PAGE);
    await resultOf(p, { doubt: "generated" }, ACCEPT);
    const stored = p.read(FILE);
    for (const flags of [{}, ACCEPT, {}]) {
      const result = await resultOf(p, { doubt: "generated", ...change }, flags);
      t.like(result, { status: "failed", diagnosis: "mistake", doubt: undefined, exclude: undefined });
      t.regex(result.problems[0].message, message);
    }
    t.is(p.read(FILE), stored);
  });

  test(`${name} fails a page about the past, which stays in doubt and can be accepted`, async (t) => {
    const p = project(t, PAGE);
    await resultOf(p, { doubt: "history" }, ACCEPT);
    const worse = { doubt: "history", ...change };
    t.like(await resultOf(p, worse), { status: "failed", doubt: "history", exclude: "a.md" });
    t.like(await resultOf(p, worse, ACCEPT), { status: "known" });
    t.like(await resultOf(p, worse), { status: "known" });
  });
}
