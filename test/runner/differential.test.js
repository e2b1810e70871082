// Each program is run by plain Node and by the pool, which must agree on how it ends and on what it prints.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { createPool } from "tskeptic/runner";
import { makeFolder, makeJob, removeFolder } from "./harness.js";
import * as endings from "./programs/endings.js";
import * as modules from "./programs/modules.js";
import * as realm from "./programs/realm.js";
import * as wasm from "./programs/wasm.js";

const PRELUDE = 'import assert from "node:assert/strict"; import util from "node:util";\n';
const folder = makeFolder({ ...modules.files, ...wasm.files });
// With one worker, whatever a program leaves behind is there to trouble the next.
const pool = createPool({ threads: 1 });
let count = 0;

test.after.always(async () => {
  await pool.close();
  removeFolder(folder);
});

const runInNode = (path) =>
  new Promise((resolve) => {
    const options = { cwd: folder, env: { ...process.env, FORCE_COLOR: "0" } };
    execFile(process.execPath, [path], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ).stdin.end();
  });

const agrees = test.macro(async (t, program, passes) => {
  const path = join(folder, `program${count++}.js`);
  writeFileSync(path, PRELUDE + program);
  const [node, { ending, output }] = await Promise.all([
    runInNode(path),
    pool.run(makeJob(folder, PRELUDE + program, { path })),
  ]);
  t.is(node.code === 0, passes, node.stderr);
  t.is(output, node.stdout);
  if (passes) t.deepEqual(ending, { kind: "finished" });
  else if (ending.kind === "thrown") t.regex(node.stderr, new RegExp(`^${ending.thrown.name}\\b`, "m"));
  else t.like(ending, { kind: "exit", code: node.code });
});

for (const [group, { passing, failing }] of Object.entries({ realm, modules, endings, wasm })) {
  for (const [name, program] of Object.entries(passing)) test.serial(`${group}: ${name}`, agrees, program, true);
  for (const [name, program] of Object.entries(failing))
    test.serial(`${group}, failing: ${name}`, agrees, program, false);
}
