import test from "ava";
import { fence } from "../../../../support/project.js";
import { fixesFor } from "../_fixing.js";

test("results that lack their slashes are offered them first, and an arrow function is left", async (t) => {
  const page = (arrow) => fence(`const one = async () => 1;\ndouble(1) ${arrow} 2\ndouble(2) ${arrow} 4`);
  const [fix] = await fixesFor(t, page("=>"));
  t.like(fix, { safe: false, page: page("// =>") });
});

test("they are not offered where the block would still not parse", async (t) => {
  const fixes = await fixesFor(t, fence("$ npm install flat-shapes\ndouble(1) => 2"));
  t.deepEqual(
    fixes.map(({ title }) => title),
    ["Label the block `text`"],
  );
});
