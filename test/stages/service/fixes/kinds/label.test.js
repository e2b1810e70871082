import test from "ava";
import { fence } from "../../../../support/project.js";
import { fixesFor } from "../_fixing.js";

const TYPED = "const n: number = double(1);";

test("a block with types is labelled as TypeScript, in the author's spelling", async (t) => {
  const fixes = await fixesFor(t, fence(TYPED, "js no_run") + fence(TYPED, "javascript"));
  t.deepEqual(
    fixes.map(({ safe, page }) => [safe, page]),
    [
      [true, fence(TYPED, "ts no_run") + fence(TYPED, "javascript")],
      [true, fence(TYPED, "js no_run") + fence(TYPED, "typescript")],
    ],
  );
});

test("a block with JSX is labelled tsx", async (t) => {
  const code = "const view = <b>{double(1)}</b>;";
  const [fix, ofHtml] = await fixesFor(t, fence(code) + fence('<my-list size="2"></my-list>'));
  t.false(ofHtml.safe);
  t.true(fix.page.startsWith(fence(code, "tsx")));
});

test("a block that names a JavaScript file, and one that is no code, only get an offer", async (t) => {
  const fixes = await fixesFor(t, fence(TYPED, 'js title="main.js"') + fence("npm install flat-shapes", "js"));
  t.deepEqual(
    fixes.map(({ title, safe }) => [title, safe]),
    [
      ["Label the block `ts`", false],
      ["Label the block `text`", false],
    ],
  );
});
