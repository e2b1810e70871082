import test from "ava";
import { fence, launch, project, verdictOf } from "../support/project.js";

const snippet = (before, shown) => `import { double } from "flat-shapes";
const twice = double(${before});
// #region shown
double(${shown});
// #endregion shown
`;

test("only the lines that a region shows can satisfy compile_fail", async (t) => {
  const include = (name) => `<!-- doctest: compile_fail -->\n\n<<< ./snippets/${name}.ts#shown\n`;
  const library = project(t, {
    "snippets/shown.ts": snippet("1", "`${twice}`"),
    "snippets/supporting.ts": snippet('"1"', "twice"),
    "README.md": [include("shown"), include("supporting")].join("\n"),
  });
  t.deepEqual(await library.verdicts(), ["passed", "compile-error TS2345"]);
});

const MODES = `let current = "dev";
export const mode = () => current;
export const setMode = (next: string) => (current = next);
`;
const region = (code, name = "shown") => `\n// #region ${name}\n${code}\n// #endregion ${name}\n`;
const IS_PROD = region('mode(); // => "prod"');

/** Includes the region "shown" of each file, and gives the verdicts by the files' keys. */
async function verdictsOfRegions(t, snippets, others = {}) {
  const names = Object.keys(snippets);
  const files = names.map((name, index) => [`${index}.ts`, `import { mode } from "flat-shapes";\n${snippets[name]}`]);
  const { examples } = await project(t, {
    "src/index.ts": MODES,
    "README.md": files.map(([file]) => `<<< ./${file}#shown\n`).join("\n"),
    ...Object.fromEntries(files),
    ...others,
  }).report();
  const verdicts = examples.map((result) => (result.checkedOnly ? "not run" : verdictOf(result)));
  return Object.fromEntries(names.map((name, index) => [name, verdicts[index]]));
}

const allAre = (snippets, verdict) => Object.fromEntries(Object.keys(snippets).map((name) => [name, verdict]));

test("a region gets the effects of the statements before it", async (t) => {
  const SET = 'import { setMode } from "flat-shapes";\n';
  const snippets = {
    call: `${SET}setMode("prod")${IS_PROD}setMode("late");`,
    initializer: `${SET}export const a = "prod", { length } = setMode(a);${IS_PROD}`,
    logged: `${SET}console.log(setMode("prod"));${IS_PROD}`,
    hoisted: `${SET}one();${IS_PROD}function one() { two(); }\nexport function two() { setMode("prod"); }`,
    namespace: `import * as all from "flat-shapes";\nawait null;\nall.setMode("prod");${IS_PROD}`,
    class: `${SET}enum E { A = "prod" }\nabstract class A { static a = setMode(E.A); }${IS_PROD}`,
    json: `${SET}import data from "./data.json" with { type: "json" };\nsetMode(data.mode);${IS_PROD}`,
    order: `const list = [1];\nconst add = (n: number) => list.push(n);\nadd(2);\nlist.push(3);\nadd(4);${region("list; // => [1, 2, 3, 4]")}`,
    hook: `${SET}beforeEach(() => setMode("prod"));\nit("a", () => setMode("a"));\nit("b", () => {${IS_PROD}});`,
    lifted: `${SET}function main() {\nif (!mode) return;\nsetMode(mode() + "od");${IS_PROD}}\nsetMode("pr");\nmain();`,
    shadowed: `${SET}const a = 1;\nfunction main() {\nconst a = "prod";${region('setMode(a); // => "prod"')}}`,
    removed: `${SET}setMode("prod");\nsetMode("old"); // [!code --]${region('mode(1); // [!code --]\nmode(); // => "prod"')}`,
    decorated: `${SET}const set = (..._: unknown[]) => void setMode(N.a);\nnamespace N { export const a = "prod"; }\n@set export class A {}${IS_PROD}`,
    listener: `const all: (() => void)[] = [];\nconst on = (f: () => void) => all.push(f);\non(() => console.log(1));${region("all[0]?.(); // logs 1")}`,
  };
  t.deepEqual(await verdictsOfRegions(t, snippets, { "data.json": { mode: "prod" } }), allAre(snippets, "passed"));
  const stale = `${SET}setMode("prod");${region('mode(); // => "dev"')}`;
  t.deepEqual(await verdictsOfRegions(t, { stale }), { stale: "mismatch" });
});

test("what goes wrong before a region, or is left open, does not fail it", async (t) => {
  const IS_DEV = region('mode(); // => "dev"');
  const snippets = {
    throw: `JSON.parse("{");${IS_DEV}`,
    type: `const n: number = "one";${IS_DEV}`,
    stated: `mode(); // => "other"${IS_DEV}`,
    import: `import { expect } from "absent";\nexpect(1).toBe(1);${IS_DEV}`,
    interval: `const timer = setInterval(() => {}, 5);${IS_DEV}clearInterval(timer);`,
    polling: `const poll = () => setTimeout(poll, 1);\npoll();${region("setTimeout(mode, 20);")}`,
    server: `import { createServer } from "node:http";\nconst server = createServer().listen(0, "127.0.0.1");${IS_DEV}`,
  };
  t.deepEqual(await verdictsOfRegions(t, snippets), allAre(snippets, "passed"));
});

test("the output and the throws of earlier statements are not a region's, but explain its failure", async (t) => {
  const library = project(t, {
    "a.ts": `console.log(1);\nsetTimeout(() => console.log(2));\nJSON.parse("{");${region("setTimeout(() => console.log(3), 20);")}`,
    "README.md": `<<< ./a.ts#shown\n\n${fence("3", "output")}\n<!-- doctest: should_throw -->\n\n<<< ./a.ts#shown\n`,
  });
  const { examples } = await library.report();
  t.deepEqual(examples.map(verdictOf), ["passed", "expected-throw"]);
  t.is(examples[0].output, "3\n");
  t.regex(examples[1].problems[0].hint, /`JSON.parse\("{"\);`, which threw SyntaxError/);
});

test("a region that the page does not run has no effect, and one that it continues has its effect once", async (t) => {
  const add = (name) => region(`setMode(mode() + "${name}");`, name);
  const include = (name, attribute) => `${attribute ? `<!-- doctest: ${attribute} -->\n\n` : ""}<<< ./a.ts#${name}\n\n`;
  const library = project(t, {
    "src/index.ts": MODES,
    "a.ts": `import { mode, setMode } from "flat-shapes";
setMode("");${add("a")}${add("b")}${add("c")}${region('mode(); // => "c"', "d")}`,
    "README.md":
      include("d") + include("a", "no_run") + include("b", "ignore") + include("c") + include("d", "continue"),
  });
  t.deepEqual(await library.verdicts(), ["passed", "passed", "ignored", "passed", "passed"]);
});

test("a region that the run does not reach passes as only checked", async (t) => {
  const CALL = region("mode()");
  const branches = (on) => ({
    if: `if (${on}) {${CALL}}`,
    braceless: `if (${on})${CALL}else mode();`,
    case: `switch (${on}) {${region("case true: mode();")}}`,
    loop: `for (const _ of ${on} ? [1] : []) {${CALL}}`,
    catch: `try { if (${on}) throw 1; } catch {${CALL}}`,
    callback: `(${on} ? [1] : []).forEach((n) => {${region("n;")}});`,
    arrow: `(${on} ? [1] : []).map((n) => (${region("// One more.\n{ n: n + 1 }")}));`,
    conditional: `${on} ?${CALL}: 0;`,
    and: `${on} && (${region('mode() ?? ""')});`,
    or: `!${on} ||${CALL};`,
    optional: `(${on} ? console : undefined)?.log(${CALL});`,
    method: `new (class { a = ${on} && this.b(); b() {${CALL}} })();`,
    returned: `((on) => { if (!on) return;${CALL}})(${on});`,
    second: `${CALL}if (${on}) {${CALL}}`,
    exit: `if (!${on}) process.exit(0);${CALL}`,
  });
  const taken = branches("Boolean(1)");
  t.deepEqual(await verdictsOfRegions(t, taken), allAre(taken, "passed"));
  const skipped = { ...branches("Boolean(0)"), uncalled: `export class A { run() {${CALL}} }` };
  t.deepEqual(await verdictsOfRegions(t, skipped), allAre(skipped, "not run"));
});

test("--changed selects a region for a change to what only an earlier statement imports", async (t) => {
  const setup = (next) => `import { setMode } from "./index.ts";\nexport const start = () => setMode("${next}");`;
  const library = project(t, {
    "src/index.ts": MODES,
    "src/start.ts": setup("prod"),
    "a.ts": `import { mode } from "flat-shapes";\nimport { start } from "./src/start.ts";\nstart();${IS_PROD}`,
    "README.md": "<<< ./a.ts#shown\n",
  });
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Start"]]) {
    await launch("git", args, { cwd: library.root }).ended;
  }
  library.write({ "src/start.ts": setup("other") });
  t.deepEqual(await library.verdicts(["--changed"]), ["mismatch"]);
});
