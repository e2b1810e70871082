// After any edits, each example that `--changed` leaves out has the verdict and the diagnosis that it had before.
import test from "ava";
import { doctest } from "../../../../packages/service/src/service/doctest.ts";
import { MANIFEST, OPTIONS } from "../../../support/project.js";
import { randomFrom } from "../../../support/random.js";
import { repository, section } from "./_repository.js";

const SEEDS = (process.env.TSKEPTIC_SEEDS ?? "1,2").split(",").map(Number);
const STEPS = Number(process.env.TSKEPTIC_STEPS ?? 10);

const aliased = (title) => section(title, 'import * as fl from "flat-shapes";\nfl.b();');
const usual = (title, call) => section(title, `const made = ${call}();\nconsole.log(made, "${title}");`);
const lender = (value) => section("lender", `const lent = ${value};`);
const BORROWER = section("borrower", "lent.toFixed(); // => '1'");

/** The states of each file, of which `null` is absence. It begins in the first. */
const STATES = {
  "src/a.ts": [
    "export const a = () => 1;",
    "export const a = () => 2;",
    "export const a = () => 1;\nexport const widgets = () => 1;",
    "export const a = () => { const x = 1; const x = 2; return x; };",
    'export const a = JSON.parse("{");',
    'import { all } from "./registry.ts";\nall.push(1);\nexport const a = () => 1;',
    null,
  ],
  "src/b.ts": ["export const b = () => 1;", 'export const b = () => "1";', "export type b = 1;", "export const c = 1;"],
  "src/limit.ts": ["2 ** 1", "2 ** 2", 'JSON.parse("{")'].flatMap((value) =>
    ["", " + 1"].map((more) => `const MOST = ${value};\nexport function limit() { return MOST${more}; }`),
  ),
  "src/box.ts": ["export class Box { unpack() {} }", "export class Box { open() {} }"],
  "src/util.ts": [null, "export const which = 1;"],
  "src/util/index.ts": ['export const which = "folder";', 'export const which = "other";', null],
  "src/plain.js": ["export const plain = 1;", "export const plain = 2;", "export const other = 1;", null],
  "src/env.d.ts": ["interface Opt {}", "interface Opt { must: 1 }"],
  "snippet.ts": ["a(); // => 1\nexport {};", "b(); // => 2\nexport {};", null],
  "guide.md": [aliased("one") + aliased("two"), aliased("one"), null],
  "usual.md": [usual("x", "a") + usual("y", "a"), usual("x", "b") + usual("y", "b"), usual("x", "a"), null],
  "page.md": [lender("a()") + BORROWER, lender('"1"') + BORROWER, BORROWER + lender("a()"), BORROWER],
  "data.txt": ["one", "two", null],
};

const FIXED = {
  "package.json": { ...MANIFEST, sideEffects: false },
  "tsconfig.json": { compilerOptions: { ...OPTIONS, module: "preserve", allowJs: true }, include: ["src"] },
  "src/index.ts": ["a", "b", "registry", "limit", "box"].map((name) => `export * from "./${name}.ts";`).join("\n"),
  "src/registry.ts": "export const all: number[] = [];\nexport const known = () => all;",
  "src/user.ts": 'import { which } from "./util";\nexport const u = () => which;',
  "include.md": "# included\n\n<<< ./snippet.ts\n",
  "README.md": [
    section("a", "a(); // => 1"),
    section("b", 'import { b } from "flat-shapes";\nb(); // => 1'),
    section("registry", "known(); // => []"),
    section("limit", "limit(); // => 2"),
    section("util", 'import { u } from "./src/user.ts";\nu(); // => "folder"'),
    section("script", 'import { plain } from "./src/plain.js";\nplain; // => 1'),
    section("global", "const o: Opt = {};", "ts no_run"),
    section("alias", "fl.b(); // => 1"),
    section("namespace", "flatShapes.a(); // => 1"),
    section("convention", "made.toFixed(); // => '1'"),
    section("misspelling", "widgetz();"),
    section("signature", "function b(): number;"),
    section("member", "unpack(): void;"),
    section("data", 'import { readFileSync } from "node:fs";\nreadFileSync("data.txt", "utf8"); // => "one"'),
  ].join(""),
};

const withoutLine = (name) => name.replace(/ \(line \d+\)$/, "");

async function verdictsIn(cwd) {
  const { examples } = await doctest({ cwd, noCache: true });
  const describe = ({ status, diagnosis, assumed, problems }) =>
    JSON.stringify([status, diagnosis, assumed, problems.map(({ code, kind }) => code ?? kind)]);
  return new Map(examples.map((example) => [withoutLine(example.name), describe(example)]));
}

for (const seed of SEEDS) {
  test.serial(`--changed leaves out no example whose verdict changes, with seed ${seed}`, async (t) => {
    const random = randomFrom(seed);
    const names = Object.keys(STATES);
    const files = Object.fromEntries(names.map((name) => [name, STATES[name][0]]));
    const { root, write, commit } = repository(t, { ...FIXED, ...files });
    let before = await verdictsIn(root);
    const edits = [];
    const counts = { changed: 0, leftOut: 0 };

    for (let step = 0; step < STEPS; step++) {
      // A broken library would hide most else, so it is mended next.
      const isBroken = /ERR_|thrown/.test(before.get("README.md - registry"));
      const broken = isBroken && ["src/a.ts", "src/b.ts", "src/limit.ts"].find((it) => files[it] !== STATES[it][0]);
      const name = broken || names[random(names.length)];
      const others = STATES[name].filter((state) => state !== files[name]);
      files[name] = others[broken ? 0 : random(others.length)];
      edits.push(`${name}: ${JSON.stringify(files[name])}`);
      write({ [name]: files[name] });

      const after = await verdictsIn(root);
      const { listed } = await doctest({ cwd: root, changed: true, list: true, noCache: true });
      const selected = new Set(listed.map((example) => withoutLine(example.name)));
      const changed = [...after.keys()].filter((example) => after.get(example) !== before.get(example));
      const missed = changed.filter((example) => !selected.has(example));
      t.deepEqual(missed, [], `These are left out after:\n${edits.join("\n")}`);
      counts.changed += changed.length;
      counts.leftOut += after.size - selected.size;
      commit();
      before = after;
    }
    t.true(
      counts.changed > 0 && counts.leftOut > 0,
      "The edits must change some verdicts, and leave some examples out.",
    );
  });
}
