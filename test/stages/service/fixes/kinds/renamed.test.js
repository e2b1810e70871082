import test from "ava";
import { doctest, fence, project } from "../../../../support/project.js";
import { repository } from "../../../../support/repository.js";

const OLD = { make: "createQueue", Queue: "Queue", flush: "flush", limit: "limit", Job: "Job" };
const NEW = { make: "openQueue", Queue: "Line", flush: "drain", limit: "capacity", Job: "Task" };

const library = ({ make, Queue, flush, limit, Job }) => `export interface ${Job} { id: number }
export interface Options { ${limit}?: number }
export class ${Queue} {
  ${flush}(count: number): number { return count; }
}
export class Buffered {
  flush(): void {}
}
export function ${make}(options: Options = {}): ${Queue} {
  return options.${limit} ? new ${Queue}() : new ${Queue}();
}
`;

const pages = ({ make, Queue, flush, limit, Job }) => ({
  "imports.md":
    fence(`import { ${make} } from "flat-shapes";\nconst queue = ${make}({ ${limit}: 2 }); // createQueue`) +
    fence(`queue.${flush}(1);\n${make}().${flush}(2); // => 2`),
  "namespace.md": fence(
    `import * as q from "flat-shapes";\nconst job: q.${Job} = { id: new q.${Queue}().${flush}(1) };`,
  ),
  "prelude.md": fence(`const job: ${Job} = { id: 1 };\n${make}().${flush}(job.id);\nnew Buffered().flush();`),
  "fragment.md": fence(`${make}(myOptions).${flush}(myCount);\nmyFile.flush();`),
  "rejected.md": fence(`${make}({ ${limit}: "2" });`, "ts compile_fail,TS2322"),
  "script.md": fence(`const { ${make} } = require("flat-shapes");\n${make}().${flush}(1);`, "cjs"),
  "signature.md": fence(`function ${make}(options?: Options): ${Queue};`),
  "unparsed.md": fence(`import { ${make} } from "flat-shapes";\nfunction View() @{\n  ${make}();\n}`),
  "own.md": fence("const createQueue = () => ({ flush: 1 });\ncreateQueue().flush;"),
  "CHANGELOG.md": fence("createQueue().flush(1);"),
});

const textsOf = (p) => Object.fromEntries(Object.keys(pages(OLD)).map((name) => [name, p.read(name)]));
const fix = (p, options) => doctest({ cwd: p.root, fix: true, noCache: true, ...options });

test("exports, types, methods and options that were renamed at once are followed by symbol", async (t) => {
  const p = repository(t, { "src/index.ts": library(OLD), ...pages(OLD) });
  p.write({ "src/index.ts": library(NEW) });
  await fix(p);
  t.deepEqual(textsOf(p), pages(NEW));
});

test("a rename that is committed is followed from the commit that --against names", async (t) => {
  const p = repository(t, { "src/index.ts": library(OLD), "a.md": fence("createQueue();") });
  p.write({ "src/index.ts": library(NEW) });
  p.commit();
  t.deepEqual((await fix(p)).mended.fixes, []);
  t.true((await fix(p, { against: "HEAD~1" })).ok);
  t.is(p.read("a.md"), fence("openQueue();"));
});

test("outside a repository no rename is offered", async (t) => {
  const p = project(t, { "src/index.ts": library(NEW), "a.md": fence("createQueue();") });
  t.is((await fix(p)).examples[0].problems[0].fixes, undefined);
});

test("a function is followed to another file, and keeps clear of the example's own names", async (t) => {
  const body = (name) => `export function ${name}(a: number, b: number): number {\n  return a + b;\n}\n`;
  const p = repository(t, {
    "src/index.ts": 'export * from "./plus.ts";\n',
    "src/plus.ts": body("plus"),
    "a.md": fence('import { plus } from "flat-shapes";\nconst sum = plus(1, 2);'),
    "b.md": fence("const sum = plus(1, 2);"),
  });
  p.write({ "src/index.ts": 'export * from "./sum.ts";\n', "src/plus.ts": null, "src/sum.ts": body("sum") });
  await fix(p);
  t.is(p.read("a.md"), fence('import { sum as plus } from "flat-shapes";\nconst sum = plus(1, 2);'));
  t.is(p.read("b.md"), fence("const sum = plus(1, 2);"));
});

test("what takes the place of a removed export, or is spelt like it, is only offered", async (t) => {
  const source = (name, operator) => `export const ${name} = (a: number, b: number) => a ${operator} b;\n`;
  const p = repository(t, {
    "src/index.ts": source("plus", "+") + source("combine", "*") + source("combines", "/"),
    "a.md": fence('import { plus } from "flat-shapes";') + fence('import { combine } from "flat-shapes";'),
  });
  p.write({ "src/index.ts": source("minus", "-") + source("combines", "/") });
  const { examples, mended } = await fix(p);
  t.deepEqual(mended.fixes, []);
  t.true(examples.every(({ problems }) => problems[0].fixes.length > 0));
});

test("a call on a placeholder is followed if the receiver is named for the type, and the baseline follows too", async (t) => {
  const source = (name) => `export class Queue {\n  ${name}(count: number): number { return count; }\n}\n`;
  const page = (name) =>
    fence(`class Queue {\n  ${name}(count: number): number { ... }\n}`) +
    fence(`getQueue().queue.${name}(1);`) +
    fence(`new Queue().${name}(1);\ndocument.title;`);
  const p = repository(t, { "src/index.ts": source("flush"), "a.md": page("flush") });
  t.true((await doctest({ cwd: p.root, accept: true })).ok);
  p.write({ "src/index.ts": source("drain") });
  t.false((await doctest({ cwd: p.root })).ok);
  const report = await fix(p);
  t.is(p.read("a.md"), page("drain"));
  t.true(report.ok);
  t.is(report.baseline.unrecorded, 0);
  p.write({ "src/index.ts": source("empty") });
  t.deepEqual(
    (await doctest({ cwd: p.root })).examples.map(({ status }) => status),
    ["failed", "failed", "failed"],
  );
});

test("an option whose comment is now that of another thing has been replaced, and not renamed", async (t) => {
  const source = (comment, name) =>
    `export interface Options {\n  /** ${comment} */\n  ${name}?: boolean;\n}\nexport const open = (options: Options) => options;\n`;
  const p = repository(t, {
    "src/index.ts": source("Prints each request.", "verbose"),
    "a.md": fence('import { open } from "flat-shapes";\nopen({ verbose: true });'),
  });
  p.write({ "src/index.ts": source("Skips certificate checks.", "insecure") });
  t.deepEqual((await fix(p)).mended.fixes, []);
  p.write({ "src/index.ts": source("Logs each request.", "logs") });
  t.true((await fix(p)).ok);
});

test("JavaScript that passes only because no run reaches the old name is followed too", async (t) => {
  const page = ({ make, flush }) =>
    fence(`${make}().${flush}(1);`, "js no_run") +
    fence(`const later = () => ${make}();\nnew Buffered().flush();`, "js");
  const p = repository(t, { "src/index.ts": library(OLD), "README.md": page(OLD) });
  p.write({ "src/index.ts": library(NEW) });
  await p.run(["--fix"]);
  t.is(p.read("README.md"), page(NEW));
});
