import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { createPool } from "tskeptic/runner";

/** Writes files to a new folder. An object is written as JSON. */
export function makeFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "runner test é-")));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isWritable = typeof content === "string" || Buffer.isBuffer(content);
    writeFileSync(join(folder, name), isWritable ? content : JSON.stringify(content));
  }
  return folder;
}

export const removeFolder = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

/** A host for modules that are on no disk. `loads` lists what it was asked for. */
export function makeHost(folder, modules) {
  const at = (path) => Object.entries(modules).find(([name]) => join(folder, name) === path)?.[1];
  const loads = [];
  return {
    loads,
    resolve(specifier, importer) {
      if (specifier === "hidden") return { refused: "hidden is not exported" };
      const path = specifier === "lib" ? join(folder, "index.ts") : resolve(dirname(importer), specifier);
      return at(path) === undefined ? undefined : path;
    },
    async load(path) {
      loads.push(path);
      const module = at(path);
      return typeof module === "string" ? { code: module } : module;
    },
  };
}

export const makeJob = (folder, code, more = {}) => ({
  path: join(folder, "README.md.1.ts"),
  entry: typeof code === "string" ? { code } : code,
  cwd: folder,
  timeout: 60_000,
  network: "local",
  ...more,
});

/** A pool and a folder that last as long as the test. */
export function setUp(t, { files, modules, threads } = {}) {
  const folder = makeFolder(files);
  const host = modules && makeHost(folder, modules);
  const pool = createPool({ threads });
  t.teardown(async () => {
    await pool.close();
    removeFolder(folder);
  });
  const job = (code, more) => makeJob(folder, code, { host, ...more });
  return { folder, host, pool, job, run: (code, more, options) => pool.run(job(code, more), options) };
}

export const MODES = {
  context: {},
  standalone: { standalone: true },
  runtool: { runtool: { command: process.execPath, args: [] } },
};
