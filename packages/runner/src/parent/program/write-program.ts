import { resolve } from "node:path";
import type { Job } from "../../protocol/job.ts";
import { GraphCache } from "../graph/graph-cache.ts";
import { writeGraph } from "./write.ts";

/** Programs that are written at the same time share their compiled modules. It is emptied when the last is written. */
const graphs = new GraphCache();
let writesUnderWay = 0;

/**
 * Writes a job as plain files that a runtime can run and debug with no loader: the entry at `file`, which ends in
 * `.mjs`, and the supplied modules that it reaches in `modules/` beside it, a folder that programs can share.
 *
 * @example
 * ```ts
 * import { execFileSync } from "node:child_process";
 * import { mkdtempSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { writeProgram } from "tskeptic/runner";
 *
 * const folder = mkdtempSync(join(tmpdir(), "program-"));
 * const file = join(folder, "sum.mjs");
 * const entry = { code: 'console.log("sum", String(1 + 1));' };
 * await writeProgram({ path: join(folder, "sum.ts"), entry, cwd: folder, timeout: 5000, network: "none" }, file);
 *
 * assert.equal(execFileSync(process.execPath, [file], { encoding: "utf8" }), "sum 2\n");
 * rmSync(folder, { recursive: true });
 * ```
 */
export async function writeProgram(job: Job, file: string): Promise<void> {
  writesUnderWay++;
  try {
    const graph = graphs.graphFor(job.host);
    await writeGraph(graph, graph.createEntry(job.path, job.entry), resolve(file), "entry");
  } finally {
    writesUnderWay--;
    if (writesUnderWay === 0) graphs.forget();
  }
}
