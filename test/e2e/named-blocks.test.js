// Blocks that import each other by the names of files in their titles.
import test from "ava";
import { fence, MANIFEST, project, verdictOf } from "../support/project.js";
import { repository } from "../support/repository.js";

const named = (name, code, label = "ts") => fence(code, `${label} title="${name}"`);
const page = (...blocks) => blocks.join("\nSome prose.\n\n");
const uses = (specifier, value) => `import { n } from "${specifier}";\nn; // => ${value}`;
const gives = (name, value) => named(name, `export const n = ${value};`);

/** Each example's verdict, with its diagnosis and any doubt. */
async function read(t, text, files = {}) {
  const { examples } = await project(t, { "README.md": text, ...files }).report();
  const verdicts = examples.map((each) => [each.diagnosis, each.doubt, verdictOf(each)].filter(Boolean).join(" "));
  return { examples, verdicts };
}

async function allPass(t, blocks, files) {
  const { examples } = await read(t, page(...blocks), files);
  const notRun = examples.filter(({ duration }) => duration === undefined);
  t.deepEqual([...examples.flatMap(({ problems }) => problems), ...notRun], []);
  t.true(examples.length > 0);
}

test("a block is imported from before and after it, however the extension is written", allPass, [
  fence(uses("./a.ts", 2)),
  gives("a.ts", "double(1)"),
  fence(uses("./a.js", 2)),
  fence(uses("./a", 2), "js"),
]);

test("a tutorial's latest version of a file is taken, but a neighbouring tab comes first", allPass, [
  gives("a.ts", 1),
  fence(uses("./a", 1)),
  gives("a.ts", 2),
  fence(uses("./a", 2)),
  fence(uses("./a", 3)) + gives("a.ts", 3),
  `## Next\n\n${fence(uses("./a", 4))}`,
  gives("a.ts", 4),
]);

test("of a file's parts, the one with the imported name is taken", allPass, [
  gives("a.ts", 1),
  named("a.ts", "export const other = 2;"),
  fence(uses("./a", 1)),
]);

test("folders in names count, and an alias or a block with no folder goes by the path's end", allPass, [
  gives("src/lib/a.ts", 1),
  gives("src/app/a.ts", 2),
  gives("src/b/index.ts", 3),
  named("src/app/main.ts", uses("../lib/a", 1)),
  named("src/app/other.ts", uses("./a", 2)),
  named("src/app/third.ts", uses("@/lib/a", 1)),
  fence(uses("./b", 3)),
]);

test("a real file keeps its import", allPass, [gives("a.ts", 1), fence(uses("./a.ts", 2))], {
  "a.ts": "export const n = 2;",
});

test("a JSON block is imported, and one that is no JSON does no harm", allPass, [
  fence('import data from "./data.json" with { type: "json" };\ndata.n; // => 1'),
  named("data.json", '{ "n": 1 }', "json"),
  named("data.json", "{ ... }", "json"),
]);

test("CommonJS is required", allPass, [
  named("a.js", "module.exports = { n: 1 };", "js"),
  fence('const { n } = require("./a");\nn; // => 1', "js"),
]);

test("blocks may import each other, and each is evaluated once", allPass, [
  named(
    "a.ts",
    'import { make } from "./b";\nexport class A {\n  #own = 1;\n}\nconst a: A = make();\na instanceof A; // => true',
  ),
  named("b.ts", 'import { A } from "./a";\nexport function make(): A {\n  return new A();\n}'),
]);

test("a block keeps its prelude, though its importer has none", allPass, [
  gives("a.ts", "double(1)"),
  fence(uses("./a", 2), "ts no_prelude"),
]);

test("a block keeps its set-up and its chain", allPass, [
  "<!-- doctest:setup\nconst one = 1;\n-->\n",
  fence("const two = one + 1;"),
  fence("export const n = two + 1;", 'ts continue title="a.ts"'),
  fence(uses("./a", 3)),
]);

test("what is wrong with a block is a mistake once, and the importer's own mistakes still count", async (t) => {
  const { examples, verdicts } = await read(
    t,
    page(
      gives("typed.ts", 'double("1")'),
      named("between.ts", 'export { n } from "./typed";'),
      fence('import { n } from "./between";\nn.missing();'),
      fence('import { n } from "./typed";\ndouble(n, 2);'),
      gives("throws.ts", "area(square(-1))"),
      fence(uses("./throws", 1)),
      gives("fragment.ts", "someValue"),
      fence(uses("./fragment", 1)),
    ),
  );
  t.deepEqual(verdicts, [
    "mistake compile-error TS2345",
    "fragment compile-error TS2307",
    "fragment compile-error TS2307",
    "mistake compile-error TS2554",
    "mistake thrown",
    "fragment thrown",
    "fragment compile-error TS2304",
    "fragment compile-error TS2307",
  ]);
  t.like(examples[1].problems, [
    { message: "Cannot import './typed', since the block for typed.ts does not compile." },
  ]);
  t.is(examples[5].problems[0].line, examples[5].line + 1);
});

test("a name that the block lacks is a doubtful mistake, unless it is misspelt", async (t) => {
  const imports = (name) => fence(`import { ${name} } from "./a.js";`);
  const { examples, verdicts } = await read(
    t,
    page(named("a.ts", "export const start = 1;"), imports("stop"), imports("strat")),
  );
  t.deepEqual(verdicts, ["passed", "mistake guess compile-error TS2305", "mistake compile-error TS2724"]);
  t.is(examples[1].problems[0].message, `Module '"./a.js"' has no exported member 'stop'.`);
});

test("an ignored block is not imported, and one that must not run keeps its importer from running", async (t) => {
  const blocks = [fence("export const n = 1;", "ts [a.ts] ignore"), fence("export const n = 1;", "ts [b.ts] no_run")];
  const { examples, verdicts } = await read(t, page(...blocks, fence(uses("./a.js", 1)), fence(uses("./b", 1))));
  t.deepEqual(verdicts, ["ignored", "passed", "fragment compile-error TS2307", "passed"]);
  t.true(examples[3].checkedOnly);
});

test("a block that lists the missing module among twoslash's errors still has that error", async (t) => {
  const { verdicts } = await read(t, page(gives("a.ts", 1), fence('// @errors: 2307\nimport { n } from "./a.js";')));
  t.deepEqual(verdicts, ["passed", "passed"]);
});

test("the cache sees an edit to the block, and a real file that comes", async (t) => {
  const p = project(t, { "README.md": page(fence(uses("./a.ts", 1)), gives("a.ts", 1)) });
  t.deepEqual(await p.verdicts(), ["passed", "passed"]);
  p.write({ "README.md": page(fence(uses("./a.ts", 1)), gives("a.ts", 2)) });
  t.deepEqual(await p.verdicts(), ["mismatch", "passed"]);
  p.write({ "a.ts": "export const n = 1;" });
  t.deepEqual(await p.verdicts(), ["passed", "passed"]);
});

test.serial("--changed follows an edit to the block, to its title, and to what it imports", async (t) => {
  const text = (block) => `## user\n\n${fence(uses("./a", 1))}\n## other\n\n${fence("1;")}\n## block\n\n${block}`;
  const source = { "package.json": MANIFEST, "src/index.ts": "export const one = 1;\n" };
  const { after } = repository(t, { ...source, "README.md": text(gives("a.ts", "one")) });
  t.deepEqual(await after({ "README.md": text(gives("a.ts", "one + 1")) }), ["user", "block"]);
  t.deepEqual(await after({ "README.md": text(gives("b.ts", "one")) }), ["user", "block"]);
  t.deepEqual(await after({ "src/index.ts": "export const one = 2;\n" }), ["user", "block"]);
});
