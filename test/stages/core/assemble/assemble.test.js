import test from "ava";
import { assemble } from "../../../../packages/core/src/assemble/assembler.ts";
import { Prelude } from "../../../../packages/core/src/assemble/prelude.ts";
import { environmentOf, extract, loadWorkspace, locate } from "../../../../packages/core/src/index.ts";
import { Parsers } from "../../../../packages/core/src/parsers/parsers.ts";
import { fence, project } from "../../../support/project.js";

/** Stands in for the compiler: the library exports `double`, `escape` and the type `Size`. */
const scope = {
  exportNames: async () => new Set(["double", "escape", "Size"]),
  isValueExport: async (_file, name) => name !== "Size",
  isGlobal: async (name) => name === "escape",
};

/** Assembles the last example of a README. */
async function assembleLast(t, text) {
  const { root } = project(t);
  const workspace = await loadWorkspace(root);
  const { resolver } = await environmentOf(workspace.root, workspace);
  const parsers = new Parsers();
  const path = `${root}/README.md`;
  const extraction = await extract({ path, text });
  return assemble(
    { path, extraction, example: extraction.examples.at(-1) },
    {
      prelude: new Prelude(workspace.root, resolver, scope, () => []),
      disk: workspace.disk,
      setups: [],
      extract,
      outline: (code, language) => parsers.outline(code, language, false),
    },
  );
}

test("the prelude imports the exports in use, and leaves a global its name", async (t) => {
  const { main, unshadowed } = await assembleLast(t, fence("let size: Size;\ndouble(escape(1));"));
  t.deepEqual(main.text.slice(0, main.preludeEnd).split("\n"), [
    "export {};",
    'import type { Size } from "flat-shapes";',
    'import { double } from "flat-shapes";',
    "",
  ]);
  t.deepEqual(unshadowed, ["escape"]);
});

test("each stretch of a Unit leads back to its place and role", async (t) => {
  const text = `<!-- doctest:setup\nconst one = 1;\n-->\n${fence("const two = 2;")}${fence("const three = 3;", "ts continue")}`;
  const { main } = await assembleLast(t, text);
  const found = ["one", "two", "three"].map((name) => {
    const start = main.text.indexOf(name);
    const place = locate(main, { start, end: start + name.length });
    return [text.slice(place.start, place.end), place.role];
  });
  t.deepEqual(found, [
    ["one", "setup"],
    ["two", "earlier"],
    ["three", "own"],
  ]);
});

test("a chain takes a repeated import once, and is not run after a no_run block", async (t) => {
  const line = 'import { join } from "node:path";';
  const unit = await assembleLast(t, fence(line, "ts no_run") + fence(`${line}\njoin("a");`, "ts continue"));
  t.is(unit.main.text.split(line).length, 2);
  t.false(unit.runs);
});

test("a template's slot takes the example, less its imports", async (t) => {
  const template = fence("function main() {\n  {}\n}", "ts skeptic-template");
  const { main } = await assembleLast(t, template + fence('import "node:os";\nreturn;'));
  t.regex(main.text, /import "node:os";[^]*function main\(\) \{\s+return;\s+\}/);
});

test("what cannot be assembled says why", async (t) => {
  t.regex((await assembleLast(t, fence("1;", "ts continue"))).message, /needs an earlier example/);
  t.regex((await assembleLast(t, fence("1;", "ts,skt-gone"))).message, /no template "gone".*README\.md\.skt\.md/);
  t.regex((await assembleLast(t, fence("1;", "ts skeptic-template") + fence("2;"))).message, /no one place/);
});
