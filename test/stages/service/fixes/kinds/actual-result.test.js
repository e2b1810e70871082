import test from "ava";
import { fence } from "../../../../support/project.js";
import { fixesFor } from "../_fixing.js";

test("the actual result is offered, and is never safe", async (t) => {
  t.deepEqual(await fixesFor(t, fence("double(2); // => 5")), [
    { title: "State the actual result", safe: false, page: fence("double(2); // => 4") },
  ]);
});
