// A service that is given texts must say what a new run says of a copy in which they are saved.
import test from "ava";
import { ProjectService } from "../../../../packages/service/src/index.ts";
import { docComment, doctest, fence, OPTIONS, project } from "../../../support/project.js";
import { randomFrom } from "../../../support/random.js";

const SEEDS = (process.env.UNSAVED_SEEDS ?? "1").split(",").map(Number);
const STEPS = 14;

const library = (type, body) =>
  `${docComment("@example\nnext(1); // => 2")}export const next = (n: ${type}) => ${body};\n` +
  'export { default as data } from "./data.json" with { type: "json" };\nexport { plain } from "./plain.js";\n';
const USES = [
  fence("next(1); // => 2"),
  fence("data.n + plain; // => 2"),
  fence("next(count);"),
  fence('import { local } from "./local.js";\nlocal; // => 1'),
  fence('import { extra } from "./src/extra.ts";\nextra; // => 1'),
  fence("{{#include shown.ts}}"),
].join("");
const local = (value) => fence(`export const local = ${value};`, "ts file=local.ts");

/** Each file's first state is on disk, and `null` is no file. */
const STATES = {
  "README.md": [local(1) + USES, `Moved.\n\n${local(2)}${USES}`, USES],
  "guide.md": [fence("const count = 1;"), fence('const count = "one";'), "Nothing."],
  "shown.ts": ["next(2); // => 3\n", 'next("2");\n'],
  "src/index.ts": [library("number", "n + 1"), library("number", "n + 2"), library("string", "n")],
  "src/data.json": ['{ "n": 1 }', '{ "n": 2 }', '{ "m": 1 }'],
  "src/plain.js": ["export const plain = 1;", "export const plain = 2;"],
  "src/extra.ts": [null, "export const extra = 1;"],
};
const FIXED = {
  "tsconfig.json": { compilerOptions: { ...OPTIONS, allowJs: true, resolveJsonModule: true }, include: ["src"] },
};

const essenceOf = ({ examples, warnings }) => ({
  warnings,
  examples: examples.map(({ name, status, diagnosis, doubt, problems }) => {
    const places = problems.map(({ kind, code, file, line, actual }) => [kind, code, file, line, actual]);
    return { name, status, diagnosis, doubt, places };
  }),
});

for (const seed of SEEDS) {
  test.serial(`unsaved texts give what saved ones do, with seed ${seed}`, async (t) => {
    const random = randomFrom(seed);
    const names = Object.keys(STATES);
    const first = { ...FIXED, ...Object.fromEntries(names.map((name) => [name, STATES[name][0]])) };
    const saved = project(t, first);
    const { root } = project(t, first);
    // The service then starts from the cache, and has no Program of the library yet.
    await doctest({ cwd: root });
    const service = new ProjectService({ cwd: root });
    t.teardown(() => service.close());
    await service.run();
    const states = new Map();
    const seen = new Set();

    for (let step = 0; step < STEPS; step++) {
      const name = names[(step + seed) % names.length];
      const { length } = STATES[name];
      const state = ((states.get(name) ?? 0) + 1 + random(length - 1)) % length;
      states.set(name, state);
      saved.write({ [name]: STATES[name][state] });
      service.setText(name, state === 0 ? undefined : STATES[name][state]);

      const noRun = random(2) === 0;
      const expected = essenceOf(await doctest({ cwd: saved.root, paths: ["README.md"], noCache: true, noRun }));
      const actual = await (noRun ? service.diagnose("README.md") : service.run(["README.md"]));
      t.deepEqual(essenceOf(actual), expected, `After ${JSON.stringify([...states])}, noRun being ${noRun}.`);
      seen.add(JSON.stringify(expected));
    }
    t.true(seen.size > STEPS / 2, "The edits must change verdicts, or nothing has been tested.");
  });
}
