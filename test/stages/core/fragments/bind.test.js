import { join } from "node:path";
import test from "ava";
import { DocsIndex } from "../../../../packages/core/src/docs-index/docs-index.ts";
import { draftOf, readBlock } from "../../../../packages/core/src/fragments/drafting.ts";
import { extract } from "../../../../packages/core/src/index.ts";
import { outline } from "../../../../packages/core/src/outline/outline-code.ts";
import { fence } from "../../../support/project.js";

const ROOT = join("/", "kit");
const ENTRY = { specifier: "kit", file: "index.ts" };

/** The draft of the last example on the last page, in a library whose prelude has `draw`. */
async function draft(pages) {
  const documents = Object.entries(pages).map(([name, text]) => ({ path: join(ROOT, name), text }));
  const { path, text } = documents.at(-1);
  const extraction = await extract({ path, text });
  const isAboutPast = (source) => source.path.endsWith("old.md");
  const result = await draftOf({
    source: { path, extraction, example: extraction.examples.at(-1) },
    index: new DocsIndex({ documents, extract, read: readBlock, isAboutPast }),
    api: {
      subject: { name: "kit" },
      modules: [ENTRY],
      exports: async () => new Map([["draw", [ENTRY]]]),
      isEntryPoint: (specifier) => specifier === ENTRY.specifier,
      modulesExporting: async () => [],
      isValue: async () => true,
    },
    resolver: { disk: { read: () => text }, workspace: { root: { directory: ROOT } } },
    given: { byCode: new Set(), byPrelude: async ({ name }) => (name === "draw" ? "kit" : undefined) },
    autoImport: true,
    outline: async (code, language) => outline(code, language, false, false),
  });
  return { ...result, supplied: result.supplied.map(({ code }) => code.text.replace(/;*\n/g, ";")).join("") };
}

const page = (...blocks) => blocks.map((code) => fence(code)).join("");

test("a name means its nearest earlier declaration, with all that that needs and no more", async (t) => {
  const blocks = ["const side = 1;", "const unit = 2;\nconst other = 3;", "const side = unit * 2;", "draw(side);"];
  t.like(await draft({ "a.md": page(...blocks) }), {
    supplied: "const unit = 2;const side = unit * 2;",
    assumed: [{ kind: "context", name: "side" }],
  });
});

test("the page's own declaration comes before the prelude", async (t) => {
  t.like(await draft({ "a.md": page("const draw = () => 1;", "draw();") }), { rebinds: true });
  t.like(await draft({ "a.md": page("draw();") }), { rebinds: false, supplied: "" });
});

test("a convention is a guess that says where it is from, and a page about the past teaches none", async (t) => {
  const teaching = page("const board = draw();\nboard.a;", "const board = draw();\nboard.b;");
  const { supplied, guesses } = await draft({ "a.md": teaching, "b.md": page("board.c;") });
  t.is(supplied, "const board = draw();");
  t.like(guesses, [{ name: "board", about: "name", hint: "`board` was taken from the block at a.md:1." }]);
  t.like(await draft({ "old.md": teaching, "b.md": page("board.c;") }), { supplied: "" });
});

test("a near miss is a sure slip, unless other examples declare that name", async (t) => {
  const block = "const amount = 1;\ndraw(amount, amout);";
  t.deepEqual((await draft({ "a.md": page(block) })).slips, [{ name: "amout", hint: "Did you mean `amount`?" }]);
  t.deepEqual((await draft({ "a.md": page("const amout = 2;"), "b.md": page(block) })).slips, []);
});
