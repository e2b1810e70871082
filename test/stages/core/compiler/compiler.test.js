import { join } from "node:path";
import { PassThrough } from "node:stream";
import test from "ava";
import { API } from "typescript-native/async";
import { categoryOf } from "../../../../packages/core/src/compiler/codes.ts";
import { emittedFor } from "../../../../packages/core/src/compiler/compiler.ts";
import { responseReader } from "../../../../packages/core/src/compiler/json-rpc.ts";
import { NativeProcess } from "../../../../packages/core/src/compiler/native-process.ts";
import { chooseCompiler, startCompiler } from "../../../../packages/core/src/compiler/start-compiler.ts";
import { Disk } from "../../../../packages/core/src/project/workspace/disk.ts";
import { folder, project, REPOSITORY } from "../../../support/project.js";

const installed = (name) => join(REPOSITORY, "node_modules", name);

const COMPILERS = {
  "the bundled compiler": { name: "native", version: "7" },
  "a project's TypeScript 5": { name: "project", version: "5", directory: installed("typescript-5") },
  "a project's TypeScript 6": { name: "project", version: "6", directory: installed("typescript") },
  "a project's TypeScript 7": { name: "project", version: "7", directory: installed("typescript-native") },
};

const OPTIONS = {
  module: "preserve",
  moduleResolution: "bundler",
  target: "es2022",
  lib: ["es5"],
  types: [],
  allowJs: true,
  resolveJsonModule: true,
  skipLibCheck: true,
  sourceMap: true,
};

const FILES = {
  "lib.ts": "export const één = 1;\nexport interface Shape {}\nexport { één as one };",
  "main.ts": 'import { one } from "lib";\nimport "./data.json";\nconst text: string = one;',
  "hidden.ts": 'import { one } from "./lib";',
  "broken.ts": "export const = 1;",
  "assigned.js": "module.exports = { size: 1 };",
  "members.js": "exports.size = 1;",
  "script.js": "var size = 1;",
  "data.json": '{ "size": 1 }',
};

for (const [title, choice] of Object.entries(COMPILERS)) {
  test(`${title} keeps the contract of a Program`, async (t) => {
    const root = folder(t);
    const at = (name) => join(root, name);
    const files = Object.fromEntries(Object.entries(FILES).map(([name, text]) => [at(name), text]));
    const spec = {
      config: at("tsconfig.json"),
      options: OPTIONS,
      roots: Object.keys(files).filter((path) => !path.endsWith(".json")),
      files,
      resolutions: [
        { specifier: "lib", directory: root, file: at("lib.ts") },
        { specifier: "./lib", directory: root },
      ],
    };
    const compiler = await startCompiler(choice, root);
    t.teardown(() => compiler.close());
    const program = await compiler.createProgram(spec);

    t.true((await program.fileNames()).includes(at("data.json")));
    t.deepEqual(await program.setupErrors(), []);
    t.like(await program.parseErrors([at("broken.ts")]), [{ file: at("broken.ts"), syntactic: true }]);
    t.like(await program.typeErrors([at("main.ts")]), [{ code: 2322, start: 55, end: 59, syntactic: false }]);
    t.like(await program.typeErrors([at("hidden.ts")]), [{ code: 2307 }]);
    t.deepEqual(await Promise.all([program.parseErrors([]), program.typeErrors([]), program.emit([])]), [[], [], {}]);

    const { code, mappings } = emittedFor(at("lib.ts"), await program.emit([at("lib.ts")]));
    t.is(code.replaceAll("\r", ""), "export const één = 1;\nexport { één as one };\n");
    t.not(mappings, "");

    const exportNames = async (name) => (await program.exportNames(at(name))).sort();
    t.deepEqual(await exportNames("lib.ts"), ["Shape", "one", "één"]);
    t.deepEqual(await exportNames("assigned.js"), ["default", "export=", "size"]);
    // TypeScript 7 gives no exports for JSON.
    if (choice.version !== "7") t.deepEqual(await exportNames("data.json"), ["default", "export=", "size"]);
    t.deepEqual(await exportNames("members.js"), ["size"]);
    t.deepEqual(await exportNames("script.js"), []);
    t.true(await program.isValueExport(at("lib.ts"), "one"));
    t.false(await program.isValueExport(at("lib.ts"), "Shape"));
    t.false(await program.isValueExport(at("lib.ts"), "absent"));
    t.true(await program.isGlobal("Partial", "type"));
    t.false(await program.isGlobal("Partial", "value"));
    t.is(await program.typeAt(at("main.ts"), 55), "string");

    await t.throwsAsync(compiler.createProgram({ ...spec, options: { target: "es1" } }), { name: "OptionsError" });
    await program.dispose();
    await compiler.close();
    await t.throwsAsync(compiler.createProgram(spec), { name: "CompilerError" });
  });
}

test("a project's TypeScript must be installed, and of a version that has an API", (t) => {
  const choose = (version) => {
    const { root } = project(t, version ? { "node_modules/typescript/package.json": { version } } : {});
    return chooseCompiler("project", { name: "flat-shapes", directory: root }, new Disk());
  };
  t.like(choose("5.0.4"), { name: "project", version: "5.0.4" });
  t.throws(() => choose(), { name: "UsageError", message: /needs TypeScript to be installed/ });
  t.throws(() => choose("4.9.5"), { name: "UsageError", message: /flat-shapes has 4\.9\.5/ });
  t.throws(() => choose("7.0.2"), { name: "UsageError", message: /flat-shapes has 7\.0\.2/ });
});

/** A stand-in for `tsc`, which runs `code` when the first request comes. */
const fakeTsc = (code) => ({
  executable: process.execPath,
  args: ["-e", `process.stdin.once("data", () => { ${code} })`, "--"],
});

test("when the compiler's process ends, pending and later requests are rejected", async (t) => {
  const transport = await NativeProcess.start(fakeTsc("process.exit(3)"), REPOSITORY);
  const expected = { name: "CompilerError", message: /process exited with code 3/ };
  await t.throwsAsync(transport.request("first", ""), expected);
  await t.throwsAsync(transport.request("second", ""), expected);
});

test("an answer that is not JSON-RPC is the compiler's failure", async (t) => {
  const transport = await NativeProcess.start(fakeTsc('process.stdout.write("hello\\r\\n\\r\\n")'), REPOSITORY);
  t.teardown(() => transport.close());
  await t.throwsAsync(transport.request("first", ""), { name: "CompilerError", message: /cannot be read/ });
});

test("a request that cannot be written is the compiler's failure", async (t) => {
  const answer = '{"jsonrpc":"2.0","id":0,"result":1}';
  const frame = JSON.stringify(`Content-Length: ${answer.length}\r\n\r\n${answer}`);
  const deaf = `for (const byte = Buffer.alloc(1); byte.toString() !== "}"; ) fs.readSync(0, byte); fs.closeSync(0); fs.writeSync(1, ${frame});`;
  const command = { executable: process.execPath, args: ["-e", `${deaf} setTimeout(() => {}, 60_000)`, "--"] };
  const transport = await NativeProcess.start(command, REPOSITORY);
  t.teardown(() => transport.close());
  await transport.request("first", "");
  await t.throwsAsync(transport.request("second", ""), { name: "CompilerError", message: /stopped listening/ });
});

test("a compiler that cannot be started says why", async (t) => {
  const command = { executable: join(folder(t), "absent"), args: [] };
  await t.throwsAsync(NativeProcess.start(command, REPOSITORY), { message: /could not be started: .*ENOENT/ });
});

test("the transport carries the compiler's binary answers and its errors", async (t) => {
  const command = { executable: process.execPath, args: [join(installed("typescript-native"), "bin/tsc")] };
  const transport = await NativeProcess.start(command, REPOSITORY);
  t.teardown(() => transport.close());
  const { sourceFile } = await new API({ transport }).createSourceFile(join(REPOSITORY, "a.ts"), "let é; let b;");
  t.is(sourceFile.statements.length, 2);
  await t.throwsAsync(transport.request("noSuchMethod", ""), { message: /noSuchMethod/ });
});

test("responses are read whole, however the stream is cut", async (t) => {
  const bodies = [
    '{"jsonrpc":"2.0","id":1,"result":{"é":"}"}}\r\n\r\n',
    '{ "result": [1], "id": 2, "jsonrpc": "2.0" }',
    '{"jsonrpc":"2.0","id":3,"error":{"message":"No."}}',
  ];
  const stream = Buffer.from(
    bodies.map((body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`).join(""),
  );
  const expected = [
    { jsonrpc: "2.0", id: 1, result: '{"é":"}"}' },
    { jsonrpc: "2.0", id: 2, result: "[1]" },
    { jsonrpc: "2.0", id: 3, result: "null", error: { message: "No." } },
  ];
  for (const size of [1, 7, stream.length]) {
    const input = new PassThrough();
    const messages = [];
    await new Promise((resolve) => {
      responseReader(input).listen((message) => messages.push(message) === expected.length && resolve());
      for (let at = 0; at < stream.length; at += size) input.write(stream.subarray(at, at + size));
    });
    t.deepEqual(messages, expected);
  }
});

test("errors are sorted into those of types and those of a broken example", (t) => {
  const category = (code, facts) => categoryOf({ code, facts, syntactic: false });
  t.is(category(2339, { member: { owner: "library" } }), "type-error");
  t.is(category(2339, { member: { owner: "module" } }), "missing-export");
  t.is(category(1108), "syntax");
  t.is(category(1360), "type-error");
  t.is(category(2578), "unused-expectation");
});

test("a file with no emitted code is an error, since it would pass", (t) => {
  t.throws(() => emittedFor("a.ts", {}), { message: /emitted nothing for a\.ts/ });
});
