// Real runs, since each cause rests on a fact that has to cross from the example's process.
import { once, setMaxListeners } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import test from "ava";
import { checkExamples } from "../../../../packages/service/src/execute/check-examples.ts";
import { executeExample } from "../../../../packages/service/src/execute/execute-example.ts";
import { candidatesOf } from "../../../../packages/service/src/project/candidate.ts";
import { Project } from "../../../../packages/service/src/project/project.ts";
import { Run } from "../../../../packages/service/src/run/run.ts";
import { Stopwatch } from "../../../../packages/service/src/session/stopwatch.ts";
import { browserProject } from "../../../support/browser.js";
import { fence, servicesFor } from "../../../support/project.js";

const PNPM_PACKAGE = "node_modules/.pnpm/@acme+kit@1.0.0/node_modules/@acme/kit";
const FILES = {
  "src/index.ts": `export const fail = (text: string): never => { throw new Error(text); };
export const load = (): Promise<unknown> => import("absent-peer" as string);`,
  "src/Card.vue": "<template></template>",
  [`${PNPM_PACKAGE}/package.json`]: { name: "@acme/kit", main: "index.js" },
  [`${PNPM_PACKAGE}/index.js`]:
    'exports.use = () => { throw new TypeError("Not here"); };\nexports.load = () => require("absent-peer");',
  "node_modules/@acme/kit": { link: `../.pnpm/@acme+kit@1.0.0/node_modules/@acme/kit` },
};

/** The verdict on each example of the README, before any second reading. */
async function firstVerdicts(t, options) {
  const project = await Project.load(options);
  const services = await servicesFor(t);
  const { supply, parsers } = new Run(project, { services });
  const path = join(options.cwd, "README.md");
  const pkg = project.ownerOf(path);
  const context = {
    project,
    parsers,
    settings: project.settingsOf(pkg),
    stages: await supply.of(pkg),
    host: services.host(pkg),
    pool: () => services.pool(),
    stopwatch: new Stopwatch(project.loadedAt),
    signal: new AbortController().signal,
  };
  setMaxListeners(0, context.signal);
  context.host.use(context.stages);
  const candidates = candidatesOf(path, await parsers.extract(project.documents.get(path), project.workspace), project);
  const verdicts = checkExamples(candidates, context, () => {}).map(async ({ source, result }) => {
    const { unit, checked } = await result;
    return [source.example.code.text.trim(), await executeExample(source, unit, checked, context)];
  });
  return Promise.all(verdicts);
}

/** Each case is some JavaScript, the cause that it must fail with (or else the kind of its finding), and any attributes. */
async function check(t, cases, { attributes = "", options = {}, ...library } = {}) {
  const page = cases.map(([code, , own = ""]) => fence(code, `js ${own} ${attributes}`)).join("\n");
  const { root } = browserProject(t, { ...library, files: { ...FILES, "README.md": page } });
  const verdicts = await firstVerdicts(t, { cwd: root, noCache: true, ...options });
  const causes = verdicts.map(([code, { findings }]) => [code, findings[0]?.runCause ?? findings[0]?.kind ?? "passed"]);
  t.deepEqual(Object.fromEntries(causes), Object.fromEntries(cases));
}

const error = (name, text) => ({ kind: "error", name, text });
const undefinedName = (name) => ({ kind: "undefined-name", name });
const missing = (specifier, isOwn = true) => ({ kind: "missing-module", specifier, isOwn });
const otherRuntime = (specifier) => ({ kind: "other-runtime", specifier });
const NO_HOST = { kind: "no-host" };
const SYNTAX = { kind: "syntax" };

/** Leaves in `port` one that the example itself has just closed. */
const CLOSED_PORT = `import { connect, createServer } from "node:net";
const server = createServer();
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const { port } = server.address();
await new Promise((resolve) => server.close(resolve));
`;

const CASES = [
  ["amout + 1;", undefinedName("amout")],
  ["first();", undefinedName("first"), 'should_throw="Too big"'],
  ["second(); // throws RangeError", undefinedName("second")],
  ["third(); //=> RangeError: Too big", undefinedName("third")],
  ['fail("Too small");', "expected-throw", 'should_throw="Too big"'],

  ['import "absent/sub";', missing("absent/sub")],
  ['import "./absent.js";', missing("./absent.js")],
  ['await import("./absent.js");', missing("./absent.js")],
  ['require("absent");', missing("absent")],
  ['require("abs" + "ent");', missing("absent")],
  ['import { load } from "@acme/kit";\nload();', missing("absent-peer", false)],
  ["await load();", missing("absent-peer", false)],
  ['import "bun:test";', otherRuntime("bun:test")],
  ['require("bun:test");', otherRuntime("bun:test")],
  ['await import("node:later");', otherRuntime("node:later")],

  ["function twice() {}\nfunction twice() {}\nexport {};", SYNTAX],
  ['import { EOL } from "node:os";\nconst EOL = 1;', SYNTAX],
  ['JSON.parse("");', error("SyntaxError", "Unexpected end of JSON input")],
  [
    'import { absent } from "node:os";',
    error("SyntaxError", "The requested module 'node:os' does not provide an export named 'absent'"),
  ],

  ['await fetch("/api/users");', NO_HOST],
  ['await fetch("undefined/users");', error("TypeError", "Failed to parse URL from undefined/users")],
  ['new URL("/api/users");', error("TypeError", "Invalid URL")],
  [`${CLOSED_PORT}await fetch("http://127.0.0.1:" + port);`, NO_HOST],
  [`${CLOSED_PORT}connect(port, "127.0.0.1").on("error", ({ message }) => fail("No database: " + message));`, NO_HOST],
  ['throw new AggregateError([new Error("a", { cause: { code: "ENOTFOUND" } })]);', NO_HOST],

  ['import { use } from "@acme/kit";\nuse();', { ...error("TypeError", "Not here"), dependency: "@acme/kit" }],
  ['throw "text";', error("", "text")],
  ['const loop = new Error("Loop");\nloop.cause = loop;\nthrow loop;', error("Error", "Loop")],

  ["setInterval(() => {}, 10);", { kind: "left-running" }, "timeout=2000"],
  [
    'import { createServer } from "node:net";\ncreateServer().listen(0, "127.0.0.1");',
    { kind: "serving" },
    "timeout=2000",
  ],
  ["for (;;);", "timeout", "timeout=500"],
];

const MODES = {
  "in a context": {},
  "in a process of its own": { attributes: "standalone" },
  "under a runtool": { options: { runtool: process.execPath } },
  "under Vite": { packages: ["vite"], settings: { vite: true } },
};

for (const [mode, setting] of Object.entries(MODES)) {
  test.serial(`a failed run has its cause ${mode}`, (t) => check(t, CASES, setting));
}

test.serial("what is lacking here has its own cause", (t) =>
  check(t, [
    ['import Card from "./src/Card.vue";\nCard.name;', { kind: "needs-plugin", extension: ".vue" }],
    ["document.title;", { kind: "missing-dom", name: "happy-dom" }, "dom"],
  ]),
);

test.serial("the guard's refusal is known however a library passes it on", async (t) => {
  const server = createServer().listen(0, "127.0.0.1");
  t.teardown(() => server.close());
  await once(server, "listening");
  const request = `await fetch("http://127.0.0.1:${server.address().port}")`;
  const cases = [
    [`${request};`, NO_HOST, "should_throw"],
    [`${request}.catch(({ message }) => fail(message));`, NO_HOST, "should_throw"],
    [`${request}.catch((cause) => { throw new Error("Failed", { cause }); });`, NO_HOST, "should_throw"],
    [`${request}.catch(() => {});\nfail("Unrelated");`, error("Error", "Unrelated")],
  ];
  await check(t, cases, { options: { network: "none" } });
});

test.serial("a library's own wording decides nothing", (t) => {
  const texts = [
    "getaddrinfo ENOTFOUND db",
    "fetch failed",
    "Cannot find module 'jsdom'",
    "No such built-in module: node:later",
    "window is not defined",
    'Unknown file extension ".vue" for Card.vue',
  ];
  return check(t, [
    ...texts.map((text) => [`fail(${JSON.stringify(text)});`, error("Error", text)]),
    ['throw new TypeError("fetch failed");', error("TypeError", "fetch failed")],
    ['throw new SyntaxError("x has already been declared");', error("SyntaxError", "x has already been declared")],
    ['fail("Use `network` or `no_run`");', "passed", "should_throw"],
  ]);
});
