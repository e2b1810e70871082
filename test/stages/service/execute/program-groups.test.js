import test from "ava";
import { programGroupsOf } from "../../../../packages/service/src/execute/program-groups.ts";

function sourcesOf(count, length, continues) {
  const examples = Array.from({ length: count }, (_, index) => ({
    code: { text: "x".repeat(length) },
    attributes: { continues: continues && index > 0 },
  }));
  return examples.map((example) => ({ example, extraction: { examples } }));
}

const sizesOf = (sources) => programGroupsOf(sources).map(({ length }) => length);

test("examples that stand alone are divided by their number", (t) => {
  t.deepEqual(sizesOf([]), []);
  t.deepEqual(sizesOf(sourcesOf(2001, 1000, false)), [2000, 1]);
});

test("a chain is divided by how much it repeats, and keeps its order", (t) => {
  const chain = sourcesOf(12, 10_000, true);
  t.deepEqual(sizesOf(chain), [5, 2, 2, 2, 1]);
  t.deepEqual(programGroupsOf(chain).flat(), chain);
});
