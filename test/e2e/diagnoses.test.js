// In fixtures/diagnoses, each section is tested as a document of its own, and its heading gives the diagnosis of its
// last example: "→ fragment" and what is assumed, "→ environment" and what is lacking, "→ mistake at" some text if it is
// sure, or else its doubt, as in "→ guess at".
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { CANVAS, CANVAS_FILES } from "../support/canvas.js";
import { docComment, fence, project, REPOSITORY } from "../support/project.js";

const FIXTURES = join(REPOSITORY, "test/fixtures/diagnoses");
const sections = readdirSync(FIXTURES).flatMap((name) =>
  readFileSync(join(FIXTURES, name), "utf8")
    .split(/^(?=## )/m)
    .slice(1),
);
const documents = Object.fromEntries(sections.map((text, index) => [`docs/${index}.md`, text]));

const list = (items) => items.map(({ kind, name }) => (name ? `${kind}:${name}` : kind)).join(", ");

function describe({ status, diagnosis, doubt, assumed, lacks, problems }, text, expected) {
  if (status !== "failed") return status;
  if (diagnosis !== "mistake") return `${diagnosis} ${list(lacks ?? assumed)}`;
  const [{ line, column }] = problems;
  const { length } = expected.replace(/^\S+ at /, "");
  return `${doubt ?? "mistake"} at ${text.split("\n")[line - 1].slice(column - 1, column - 1 + length)}`;
}

for (const installed of [undefined, "typescript-5"]) {
  test.serial(
    `each example gets the diagnosis in its heading under ${installed ?? "the bundled compiler"}`,
    async (t) => {
      const link = installed && { "node_modules/typescript": { link: join(REPOSITORY, "node_modules", installed) } };
      const p = project(t, { ...CANVAS_FILES, ...documents, ...link });
      const { examples } = await p.report(installed ? ["--compiler", "project"] : []);
      const wrong = Object.entries(documents).flatMap(([file, text]) => {
        const [, title, expected] = /^## (.*) → (.*)/.exec(text);
        const result = examples.findLast((example) => example.file === file);
        const found = describe(result, text, expected);
        return found === expected
          ? []
          : `${title}: ${found}; ${result.problems.map(({ message }) => message).join(" ")}`;
      });
      t.true(sections.length > 100);
      t.deepEqual(wrong, []);
    },
  );
}

test("in a member's comment, the name that it is called on has the owner's type", async (t) => {
  const examples = ["it.draw(square(1));", "it.draw(1);"].map((code) => `@example\n${fence(code)}`).join("");
  const source = CANVAS.replace("  draw(", `${docComment(examples)}  draw(`);
  const [fragment, mistake] = (await project(t, { "src/index.ts": source }).report()).examples;
  t.like(fragment, { diagnosis: "fragment", assumed: [{ kind: "convention", name: "it" }] });
  t.like(mistake, { diagnosis: "mistake", problems: [{ code: "TS2345" }] });
});

test("a mistake keeps only the problems that remain, and a fragment those that it has as written", async (t) => {
  const p = project(t, { "a.md": fence("double(side);") + fence('double(side);\ndouble("1");') + fence("double(1);") });
  const { examples, code } = await p.report();
  t.deepEqual(
    examples.map(({ status, diagnosis, problems }) => [status, diagnosis, problems.map((problem) => problem.code)]),
    [
      ["failed", "fragment", ["TS2304"]],
      ["failed", "mistake", ["TS2345"]],
      ["passed", undefined, []],
    ],
  );
  t.is(code, 1);
});

test("an export that the docs also use for a variable is surely the library's only on a page about it", async (t) => {
  const own = fence("const serial = (prefix: string) => prefix;");
  const use = fence('serial("a");');
  const p = project(t, {
    "a.md": fence('import { serial } from "flat-shapes";\nserial();') + use,
    "b.md": own + fence("const serial = (text: string) => text;"),
    "c.md": use,
    "d.md": `# serial\n\n${use}`,
  });
  const diagnoses = async () => (await p.report()).examples.flatMap(({ diagnosis, doubt }) => doubt ?? diagnosis ?? []);
  t.deepEqual(await diagnoses(), ["mistake", "guess", "mistake"]);
  p.write({ "b.md": own });
  t.deepEqual(await diagnoses(), ["mistake", "mistake", "mistake"]);
});

test("nor is it a guess where the export accepts its call, or where the other pages' cannot be called", async (t) => {
  const twice = (code) => fence(code.replace("N", "a")) + fence(code.replace("N", "b"));
  const uses = ["double(2); // => 5", "double(2).width;", 'double("2");'];
  const p = project(t, { "use.md": uses.map((code) => fence(code)).join("") });
  const beside = async (page) => {
    p.write({ "other.md": page });
    return (await p.report(["use.md"])).examples.map(({ diagnosis, doubt }) => doubt ?? diagnosis);
  };
  t.deepEqual(await beside(twice("const double = (N: string) => 1;")), ["mistake", "mistake", "guess"]);
  t.deepEqual(await beside(twice('const double = "N";')), ["mistake", "mistake", "mistake"]);
  const signatures = twice("function double(N: number): number") + fence('import { double } from "flat-shapes";');
  t.deepEqual(await beside(signatures), ["mistake", "mistake", "mistake"]);
});

test("the package's name is a placeholder where the docs give it to an instance, and its member is used", async (t) => {
  const made = fence("const flatShapes = new Canvas();") + fence("const flatShapes = Canvas.blank();");
  const used = fence("flatShapes.draw(square(1));") + fence('flatShapes.double("1");');
  const { examples } = await project(t, { ...CANVAS_FILES, "a.md": made, "b.md": used }).report(["b.md"]);
  t.like(examples, [{ assumed: [{ kind: "placeholder", name: "flatShapes" }] }, { diagnosis: "mistake" }]);
});

test("with no entry point to be found, no name is a placeholder", async (t) => {
  const manifest = { name: "flat-shapes", type: "module", exports: "./gone/main.js" };
  const page = fence("double(1);") + fence("double(1);", "js");
  const { examples } = await project(t, { "package.json": manifest, "src/index.ts": null, "a.md": page }).report();
  t.like(
    examples,
    Array(2).fill({ diagnosis: "environment", lacks: [{ kind: "dependency", isSource: true, name: "flat-shapes" }] }),
  );
  for (const { problems } of examples) t.regex(problems[0].hint, /"entry"/);
});

test("a long chain of borrowed blocks is cut, unless a result is stated", async (t) => {
  const links = Array.from({ length: 30 }, (_, index) => fence(`const side${index + 1} = side${index} + 1;`));
  const p = project(t, { "a.md": fence("const side0 = 0;") + links.join("") + fence("side30; // => 31") });
  const [cut, whole] = (await p.report()).examples.slice(-2);
  t.deepEqual(cut.assumed, [
    { kind: "context", name: "side29" },
    { kind: "placeholder", name: "side5" },
  ]);
  t.like(whole, { diagnosis: "mistake", problems: [{ kind: "mismatch" }] });
});

test("what an earlier block prints is not the fragment's output", async (t) => {
  const p = project(t, { "a.md": fence("const side = 2;\nconsole.log(side);") + fence("console.log(double(side));") });
  t.like((await p.report()).examples[1], { diagnosis: "fragment", output: "4\n" });
});

test("a diagnosis depends neither on the cache nor on which examples are selected", async (t) => {
  const declares = (side) => fence(`const canvas = new Canvas();\ncanvas.draw(square(${side}));`);
  const p = project(t, { ...CANVAS_FILES, "a.md": declares(1) + declares(2), "b.md": fence("canvas.erase();") });
  const diagnosis = async (args) => (await p.report(args)).examples.at(-1).diagnosis;
  t.deepEqual([await diagnosis([]), await diagnosis(["b.md"])], ["mistake", "mistake"]);
  p.write({ "a.md": declares(1) });
  t.is(await diagnosis(["b.md"]), "fragment");
});

test("--update rewrites no value that rests on an earlier block, and does not call a fragment cured", async (t) => {
  const borrowing = fence("const side = 2;") + fence("double(side); // => 5");
  const p = project(t, { "a.md": borrowing, "b.md": fence("const twice = (n) => n;\ndouble(2); // => 5") });
  const { code, examples } = await p.report(["--update"]);
  t.is(p.read("a.md"), borrowing);
  t.regex(p.read("b.md"), /=> 4/);
  t.deepEqual([code, examples.filter(({ updated }) => updated)], [1, []]);
});
