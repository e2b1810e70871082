import test from "ava";
import { fence } from "../../../../support/project.js";
import { fixesFor } from "../_fixing.js";

test("no_run is offered for an example that does not end, and not for one that throws", async (t) => {
  const endless = "setInterval(() => {}, 10);";
  const throwing = fence("area(square(-1));");
  t.deepEqual(await fixesFor(t, fence(endless, "ts timeout=200") + throwing), [
    { title: "Mark the block `no_run`", safe: false, page: fence(endless, "ts timeout=200 no_run") + throwing },
  ]);
});
