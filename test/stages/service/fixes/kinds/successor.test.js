import test from "ava";
import { fence } from "../../../../support/project.js";
import { fixesFor } from "../_fixing.js";

const files = {
  "src/index.ts": `export const twice = (n: number) => n * 2;
/** @deprecated Use {@link twice}. */
export const double = twice;
/** @deprecated Use it no more. */
export const half = (n: number) => n / 2;
`,
};

test("the name that a deprecation gives is offered, with its import, if there is such a name", async (t) => {
  const page = (name) => fence(`import { ${name}, half } from "flat-shapes";\n${name}(half(2));`);
  t.deepEqual(await fixesFor(t, page("double"), files), [{ title: "Use `twice`", safe: false, page: page("twice") }]);
});
