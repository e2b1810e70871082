import { pathToFileURL } from "node:url";
import test from "ava";
import { nodeRefusal } from "../../../packages/code/src/index.ts";
import { ENV, fence, launch, project, REPOSITORY } from "../../support/project.js";

test("a Node is refused if it is outside the package's `engines`", (t) => {
  const refused = ["8.17.0", "18.20.8", "20.9.0", "20.18.3", "21.7.3", "22.0.0", "22.11.0"];
  const taken = ["20.19.0", "20.20.2", "22.12.0", "23.0.0", "24.0.0", "26.1.0", "100.0.0-nightly"];
  t.deepEqual(
    [...refused, ...taken].filter((version) => nodeRefusal(version)),
    refused,
  );
});

test("the command and the API both name the versions that they need", async (t) => {
  const dist = pathToFileURL(`${REPOSITORY}/dist`);
  const p = project(t, {
    "README.md": fence("double(1);"),
    "pretend.cjs": 'Object.defineProperty(process.versions, "node", { value: "21.7.3" });',
    "api.js": `import { doctest, UsageError } from "${dist}/index.js";
import { createPool } from "${dist}/runner.js";
await doctest().catch((error) => console.log(error instanceof UsageError, error.message));
try { createPool(); } catch (error) { console.log(error.message); }`,
  });
  const env = { ...ENV, NODE_OPTIONS: "--require ./pretend.cjs" };
  const message = "tskeptic cannot run on Node 21.7.3. Use a version in the range ^20.19 || >=22.12.\n";
  t.like(await p.run([], { env }), { code: 2, stdout: "", stderr: `doctest: ${message}` });
  const { stdout } = await launch(process.execPath, ["api.js"], { cwd: p.root, env }).ended;
  t.is(stdout, `true ${message}${message}`);
});
