// The built command, as an editor starts it.
import { execFileSync } from "node:child_process";
import test from "ava";
import { editor } from "../../support/editor.js";
import { MANIFEST, until } from "../../support/project.js";
import { library, page } from "./library.js";

const onPosix = process.platform === "win32" ? test.skip : test;

function processes() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" }).trim().split("\n");
  const rows = lines.map((line) => line.trim().split(/\s+/)).filter(([, , state]) => !state.startsWith("Z"));
  return rows.map(([id, parent, , ...args]) => ({ id: Number(id), parent: Number(parent), args }));
}

function descendantsOf(id, all = processes()) {
  return all.filter(({ parent }) => parent === id).flatMap((child) => [child, ...descendantsOf(child.id, all)]);
}

const ENDINGS = {
  "`shutdown` and `exit`": { code: 0, end: (e) => e.ask("shutdown").then(() => e.notify("exit")) },
  "the end of its input": { code: 1, end: (e) => e.input.end() },
  SIGKILL: { code: null, end: (e) => e.child.kill("SIGKILL") },
};

for (const [name, { code, end }] of Object.entries(ENDINGS)) {
  onPosix(`after ${name}, no process is left`, async (t) => {
    const e = await editor(t, library(t), { args: [] });
    e.type("README.md", page("add(1);"));
    await e.ask("workspace/executeCommand", { command: "tskeptic.run", arguments: [e.uri("README.md")] });
    const started = descendantsOf(e.child.pid).map(({ id }) => id);
    t.true(started.length >= 3);
    await end(e);
    t.is(await e.ended, code);
    await until(() => !processes().some(({ id }) => started.includes(id)));
  });
}

onPosix("it goes on after a bad request, a message that is no JSON, and the compiler's death", async (t) => {
  const e = await editor(t, library(t), { args: [] });
  await t.throwsAsync(e.ask("textDocument/hover", { position: 3 }));
  await t.throwsAsync(e.ask("no/such/method"), { code: -32601 });
  await t.throwsAsync(e.ask("workspace/executeCommand", { command: "tskeptic.run" }), { code: -32602 });
  await t.throwsAsync(e.ask("tskeptic/run", { examples: [{ uri: e.uri("gone.md") }] }), {
    message: /gone\.md does not exist/,
  });
  e.input.write("Content-Length: 3\r\n\r\n{{{");
  e.type("README.md", page("add(1);"));
  t.deepEqual(await e.marks("README.md"), []);

  for (const { id } of descendantsOf(e.child.pid).filter(({ args }) => args.includes("--api")))
    process.kill(id, "SIGKILL");
  e.type("README.md", page('add("1");'));
  t.deepEqual(await e.marks("README.md"), ['error "1"']);
  t.regex(e.heard("window/showMessage")[0].message, /compiler's process/);
});

test("it takes the flags that change a verdict, and refuses the others", async (t) => {
  const p = library(t, { "package.json": MANIFEST, "loose.json": { compilerOptions: { strict: false } } });
  const e = await editor(t, p, { args: ["--tsconfig", "loose.json"] });
  e.type("README.md", page('add(null);\nadd("1");'));
  t.deepEqual(await e.marks("README.md"), ['error "1"']);
  t.like(await p.run(["--lsp", "--watch"]), {
    code: 2,
    stderr: "doctest: --lsp cannot go with --watch. Leave one out.\n",
  });
  t.regex((await p.run(["--lsp", "README.md"])).stderr, /--lsp takes no paths/);
});
