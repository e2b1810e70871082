// This changes the variables of its process, so it has a process of its own.
import test from "ava";
import { ProjectService } from "../../../../packages/service/src/index.ts";
import { fence, project } from "../../../support/project.js";

test("a service gives its examples the environment as it is at each call", async (t) => {
  const p = project(t, { "README.md": fence("process.env.SHAPES_MODE; // => undefined") });
  const service = new ProjectService({ cwd: p.root });
  t.teardown(() => service.close());
  t.true((await service.run()).ok);
  process.env.SHAPES_MODE = "round";
  t.false((await service.run()).ok);
  await t.throwsAsync(service.run("README.md"), { name: "UsageError", message: /must be a list/ });
});
