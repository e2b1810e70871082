import test from "ava";
import { build } from "esbuild";
import { BufferedSink } from "../../../../packages/cli/src/command/buffered-sink.ts";
import { command } from "../../../../packages/cli/src/command/command.ts";
import { REPOSITORY } from "../../../support/project.js";

async function run(...args) {
  const stdout = [];
  const stderr = [];
  const sinkFor = (chunks) => ({ write: (text) => chunks.push(text) });
  const { signal } = new AbortController();
  const code = await command(args, { stdout: sinkFor(stdout), stderr: sinkFor(stderr), env: {}, signal });
  return { code, stdout: stdout.join(""), stderr: stderr.join("") };
}

test("--help and --version are answered after other flags too", async (t) => {
  const help = await run("--bail", "--help");
  t.like(help, { code: 0, stderr: "" });
  t.regex(help.stdout, /^Usage: doctest/m);
  t.regex((await run("--bail", "-v")).stdout, /^\d+\.\d+\.\d+\n$/);
});

test("--watch refuses the flags that make sense only once", async (t) => {
  for (const flag of ["--list", "--update-baseline"]) {
    const stderr = `doctest: --watch cannot go with ${flag}. Leave one out.\n`;
    t.deepEqual(await run("--watch", flag), { code: 2, stdout: "", stderr });
  }
});

test("the entry point imports nothing of core, nor any library, until it has a command to run", async (t) => {
  const { metafile } = await build({
    absWorkingDir: REPOSITORY,
    entryPoints: ["packages/cli/src/doctest.ts"],
    external: ["./command/command.ts"],
    bundle: true,
    platform: "node",
    format: "esm",
    metafile: true,
    write: false,
  });
  const isLight = (path) => /^(packages\/((cli|code)\/src|service\/src\/(model|options))\/|package\.json)/.test(path);
  const heavy = Object.keys(metafile.inputs).filter((path) => !isLight(path));
  t.deepEqual(heavy, []);
});

test("a buffered sink joins writes, and passes them on when flushed or by itself", async (t) => {
  const chunks = [];
  const sink = new BufferedSink({ write: (text) => chunks.push(text) });
  sink.write("a");
  sink.write("b");
  t.deepEqual(chunks, []);
  sink.flush();
  sink.flush();
  t.deepEqual(chunks, ["ab"]);
  t.is(await new Promise((resolve) => new BufferedSink({ write: resolve }).write("c")), "c");
});
