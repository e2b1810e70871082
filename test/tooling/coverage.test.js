import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { buildSync } from "esbuild";
import { instrument } from "../../scripts/coverage/instrument.js";
import { coverageMapOf } from "../../scripts/coverage/report.js";
import { folder, launch } from "../support/project.js";

const SOURCE = `// A comment.
interface Shape { side: number }
function neverCalled(shape: Shape): number {
  return shape.side;
}
if (process.argv.length > 99) {
  neverCalled({ side: 1 });
}
process.kill(process.pid, "SIGKILL");
export {};`;

test("coverage counts only lines of code, survives SIGKILL, and includes files that never load", async (t) => {
  const root = folder(t);
  const hitsFile = join(root, "hits");
  const files = [];
  let offset = 0;
  for (const name of ["unloaded.ts", "loaded.ts"]) {
    const path = join(root, name);
    const { code, statements } = instrument(SOURCE, { path, hitsFile, offset });
    writeFileSync(path, code);
    files.push({ path, offset, statements });
    offset += statements.length;
  }
  writeFileSync(hitsFile, new Uint8Array(offset));

  const outfile = join(root, "bundle.cjs");
  buildSync({ entryPoints: [join(root, "loaded.ts")], bundle: true, platform: "node", outfile });
  await launch(process.execPath, [outfile]).ended;

  const map = coverageMapOf(files, readFileSync(hitsFile));
  const linesOf = (name) => ({ ...map.fileCoverageFor(join(root, name)).getLineCoverage() });
  t.deepEqual(linesOf("loaded.ts"), { 4: 0, 6: 1, 7: 0, 9: 1 });
  t.deepEqual(linesOf("unloaded.ts"), { 4: 0, 6: 0, 7: 0, 9: 0 });
});
