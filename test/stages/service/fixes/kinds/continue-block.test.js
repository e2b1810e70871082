import test from "ava";
import { fence } from "../../../../support/project.js";
import { fixesFor } from "../_fixing.js";

test("continue is offered only where it would reach the name", async (t) => {
  const first = fence("const size = square(2);");
  t.deepEqual(await fixesFor(t, first + fence("area(size);")), [
    { title: "Mark the block `continue`", safe: false, page: first + fence("area(size);", "ts continue") },
  ]);
  t.deepEqual(await fixesFor(t, first + fence("double(1);") + fence("area(size);")), []);
});
