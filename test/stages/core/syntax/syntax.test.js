import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import test from "ava";
import { build } from "esbuild";
import { globSync } from "tinyglobby";
import { moduleFacts } from "../../../../packages/core/src/syntax/module-facts.ts";
import { parse, parseAroundComments, parses } from "../../../../packages/core/src/syntax/parse.ts";
import { boundNames, walk } from "../../../../packages/core/src/syntax/tree.ts";
import { REPOSITORY } from "../../../support/project.js";

const require = createRequire(import.meta.url);

test("the packages whose private interfaces we use are at the versions that were read", (t) => {
  const versionOf = (name) => require(`${name}/package.json`).version;
  const cure = "Check syntax/parse.ts and the plugins in scripts/build against the new version, then name it here.";
  t.is(versionOf("typescript"), "6.0.3", cure);
  t.is(versionOf("@typescript-eslint/typescript-estree"), "8.76.0", cure);
  t.is(versionOf("@typescript-eslint/scope-manager"), "8.76.0", cure);
});

test("a syntax error gives its range, and the tree that was recovered", (t) => {
  const { program, error } = parse("const a = ;\nconst b = );", "ts");
  t.deepEqual(error, { start: 10, end: 11, message: "Expression expected." });
  t.deepEqual(program.body.flatMap(boundNames), ["a", "b"]);
});

test("a module's name that is no string is an error, and the tree has an empty one", (t) => {
  const heads = ["import { a } from", "import * as a from", "export * from", "export * as a from", "export { a } from"];
  for (const code of heads.flatMap((head) => ["crate", "a/b", "`c`", "1", ""].map((name) => `${head} ${name};`))) {
    const { program, error } = parse(code, "ts");
    t.is(program.body[0].source.value, "", code);
    t.truthy(error, code);
  }
  t.like(parse("import { a } from crate;", "ts").error, { start: 18, end: 23 });
  t.deepEqual(moduleFacts("export * from crate;", "ts").stars, [""]);
});

test("a declaration of no variable is an error, and an empty statement in the tree", (t) => {
  for (const code of ["const;", "export const;", "declare var;"]) {
    t.like(parse(code, "ts"), { program: { body: [{ type: "EmptyStatement" }] }, error: { start: 0 } }, code);
  }
});

test("the comments of a deep tree are found with little of the stack", (t) => {
  const { comments } = parse(`a${"(b)".repeat(600)}; // c`, "ts");
  let framesToSpare = 800;
  let found;
  const descend = () => {
    try {
      descend();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    if (framesToSpare-- === 0) found = comments();
  };
  descend();
  t.is(found?.length, 1);
});

test("all code is a module, in which `await` is an operator", (t) => {
  t.is(parse("await (1);", "ts").program.body[0].expression.type, "AwaitExpression");
});

test("the language decides between a cast and JSX", (t) => {
  t.true(parses("<T>a;", "ts"));
  t.false(parses("<T>a;", "tsx"));
});

test("code that exhausts the stack is an error", (t) => {
  const { program, error, comments } = parse("[".repeat(100_000), "ts");
  t.deepEqual([program, error.message, comments()], [undefined, "it is nested too deeply", []]);
});

test("what looks like a comment in a string, a template, a pattern or JSX is none", (t) => {
  const text = '"/* a */"; `// b ${1 /* one */} // c ${2} // d`; /[/*]/; <p>// e</p>; // two';
  const comments = parse(text, "tsx").comments();
  t.deepEqual(
    comments.map(({ start, end }) => text.slice(start, end)),
    ["/* one */", "// two"],
  );
});

test("a tree that is parsed for some comments keeps only the types and bodies that hold one", (t) => {
  const text = `
    function a(b: Gone1, c: { /*!*/ kept1: Gone2 }): Gone3 { gone4; /* unwanted */ }
    /*!*/ class D { e() { gone5; } f() { kept2; /*!*/ } }
    type G = { h(): { /*!*/ kept3: Gone6 } };
    const i: Gone7 = () => { const kept4 = { /*!*/ kept5() { gone8; } }; };`;
  const { program, comments } = parseAroundComments(text, "ts", (comment) => comment === "/*!*/");
  const names = new Set();
  walk(program, (node) => node.type === "Identifier" && names.add(node.name));
  t.deepEqual([...names].filter((name) => name.length > 1).sort(), ["kept1", "kept2", "kept3", "kept4", "kept5"]);
  t.deepEqual(program.body.flatMap(boundNames), ["a", "D", "G", "i"]);
  t.is(comments().length, 5);
});

test("the build has no more of TypeScript than its parser", (t) => {
  const files = globSync("dist/*.js", { cwd: REPOSITORY, absolute: true });
  const built = files.map((path) => readFileSync(path, "utf8")).join("");
  t.true(built.includes("function createScanner("));
  t.false(built.includes("function createTypeChecker("));
});

// The `parse` that tests import is bundled as the build's is.
test("the build's cut-down TypeScript and converter parse as the whole ones do", async (t) => {
  const { outputFiles } = await build({
    absWorkingDir: REPOSITORY,
    entryPoints: ["packages/core/src/syntax/parse.ts"],
    bundle: true,
    external: ["typescript", "@typescript-eslint/*"],
    platform: "node",
    format: "cjs",
    write: false,
  });
  const module = {};
  new Function("module", "require", outputFiles[0].text)(module, require);

  const plain = ({ program, error, comments }) => JSON.stringify([program, error, comments()]);
  const samples = [
    [readFileSync(new URL("../../../../packages/core/src/syntax/exports.ts", import.meta.url), "utf8"), "ts"],
    ["@a export default abstract class B<in T> { accessor c = `${1}`; static {} }\nenum E { F }", "ts"],
    ['/// <reference types="a" />\nimport a, * as b from "c" with { type: "json" };\nawait using d = /e/v;', "mts"],
    ["declare module 'a' { export = b }\ntype C = { [K in D as `${K}`]?: E extends infer F ? F : never };", "cts"],
    [
      "export /* a */ default async function f<T, /* b */\n>(x: A<B<T>>): C<T // d\n> { g<T,>(); let y: D<1>= 1; }",
      "ts",
    ],
    [
      "export\n@a class B extends C<D> implements E<F> {}\nexport // g\n declare const h: typeof import('i').j<K >;",
      "ts",
    ],
    ["<a b={1} {...c}>&amp;<></></a>; // d", "jsx"],
    ["const a = ; class { 08 'open\n", "js"],
    ["let a: ?string = <b>; a = {b = 1, ...}; function (", "ts"],
  ];
  for (const [text, language] of samples)
    t.is(plain(module.exports.parse(text, language)), plain(parse(text, language)));
});

test("walk visits parents first, in order, and passes over holes", (t) => {
  const names = [];
  walk(parse("[a, , b]; c;", "ts").program, (node) => names.push(node.name ?? node.type));
  t.deepEqual(names, ["Program", "ExpressionStatement", "ArrayExpression", "a", "b", "ExpressionStatement", "c"]);
});

test("an ES module's facts tell where each export comes from", (t) => {
  const text = `import d, { x as y } from "a";
import * as all from "b";
export * from "c";
export * as ns from "d";
export { p as "q r" } from "e";
export { y, late as early };
/** Doc. */ const late = 1;
export const { f, g: [h = 1, ...i] } = all;`;
  const { exports, stars, imports, ambient } = moduleFacts(text, "ts");
  t.deepEqual(
    { stars, imports, ambient },
    {
      stars: ["c"],
      imports: [{ specifier: "a", names: ["default", "x"] }, { specifier: "b" }],
      ambient: false,
    },
  );
  t.deepEqual(
    exports.map(({ name, from, declaration }) => [
      name,
      from ? `${from.specifier} ${from.name}` : declaration.documented,
    ]),
    [
      ["ns", "d *"],
      ["q r", "e p"],
      ["y", "a x"],
      ["early", true],
      ["f", false],
      ["h", false],
      ["i", false],
    ],
  );
});

test("CommonJS's assignments are exports", (t) => {
  const namesIn = (text) => moduleFacts(text, "ts").exports.map(({ name }) => name);
  t.deepEqual(namesIn("exports.a = 1; module.exports.b = 2; other.c = 3; [d] = [4];"), ["a", "b"]);
  t.deepEqual(namesIn("module.exports = { a, b() {}, [c]: 1, ...d };"), ["a", "b"]);
  t.deepEqual(namesIn("module.exports = () => {};"), ["default"]);
  t.deepEqual(namesIn("export = a;"), ["default"]);
});

test("a script, an augmentation and what cannot be parsed are ambient", (t) => {
  for (const text of ["declare const a: 1;", "export {}; declare global {}", "[".repeat(100_000)]) {
    t.true(moduleFacts(text, "ts").ambient);
  }
});
