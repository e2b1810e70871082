// A project in which examples depend on files in every way that we know of, and the edits that can be made to it.
import { docComment, fence, MANIFEST, OPTIONS } from "../../../support/project.js";
import { section } from "../../../support/repository.js";

const MODULES = 5;

const aliased = (title) => section(title, 'import * as fl from "flat-shapes";\nfl.b();');
const usual = (title, call) => section(title, `const made = ${call}();\nconsole.log(made, "${title}");`);
const lender = (value) => section("lender", `const lent = ${value};`);
const BORROWER = section("borrower", "lent.toFixed(); // => '1'");
const withFs = (code) => `import fs from "node:fs";\n${code}`;

/** The states of each file, of which `null` is absence. It begins in the first. */
const STATES = {
  "src/a.ts": [
    "export const a = () => 1;",
    "export const a = () => 2;",
    "export const a = () => { const x = 1; const x = 2; return x; };",
    'export const a = JSON.parse("{");',
    'import { all } from "./registry.ts";\nall.push(1);\nexport const a = () => 1;',
    null,
  ],
  "src/b.ts": ["export const b = () => 1;", 'export const b = () => "1";', "export type b = 1;", "export const c = 1;"],
  "src/more.ts": ["export const more = 1;", "export const more = 1;\nexport const widgets = () => 1;"],
  "src/limit.ts": ["2 ** 1", "2 ** 2", 'JSON.parse("{")'].flatMap((value) =>
    ["", " + 1"].map((more) => `const MOST = ${value};\nexport function limit() { return MOST${more}; }`),
  ),
  "src/box.ts": ["export class Box { unpack() {} }", "export class Box { open() {} }"],
  "src/util.ts": [null, "export const which = 1;"],
  "src/util/index.ts": ['export const which = "folder";', 'export const which = "other";', null],
  "src/plain.js": ["export const plain = 1;", "export const plain = 2;", "export const other = 1;", null],
  "src/env.d.ts": ["interface Opt {}", "interface Opt { must: 1 }"],
  "src/words.ts": ['export const hello = "hi";', 'export const hello = "bye";'],
  "snippet.ts": ["a(); // => 1\nexport {};", "b(); // => 2\nexport {};", null],
  "guide.md": [aliased("one") + aliased("two"), aliased("one"), null],
  "usual.md": [usual("x", "a") + usual("y", "a"), usual("x", "b") + usual("y", "b"), usual("x", "a"), null],
  "page.md": [lender("a()") + BORROWER, lender('"1"') + BORROWER, BORROWER + lender("a()"), BORROWER],
  "data.txt": ["one", "two", null],
  "data/conf.json": [{ size: 1 }, { size: 2 }, null],
  "data/extra.txt": [null, ""],
};

const FIXED = {
  "package.json": { ...MANIFEST, sideEffects: false },
  "tsconfig.json": { compilerOptions: { ...OPTIONS, module: "preserve", allowJs: true }, include: ["src"] },
  "src/registry.ts": "export const all: number[] = [];\nexport const known = () => all;",
  "src/user.ts": 'import { which } from "./util";\nexport const u = () => which;',
  "src/load.ts": "export const load = async (name: string) => (await import(`./locales/${name}.ts`)).hello;",
  "src/locales/en.ts": 'export { hello } from "../words.ts";',
  "node_modules/dep/package.json": { name: "dep" },
  "include.md": "# included\n\n<<< ./snippet.ts\n",
  "README.md": [
    section("loads", "known().length < 2; // => true"),
    section("a", "a(); // => 1"),
    section("b", 'import { b } from "flat-shapes";\nb(); // => 1'),
    section("registry", "known(); // => []"),
    section("limit", "limit(); // => 2"),
    section("util", 'import { u } from "./src/user.ts";\nu(); // => "folder"'),
    section("script", 'import { plain } from "./src/plain.js";\nplain; // => 1'),
    section("global", "const o: Opt = {};", "ts no_run"),
    section("alias", "fl.b(); // => 1"),
    section("namespace", "flatShapes.a(); // => 1"),
    section("convention", "made.toFixed(); // => '1'"),
    section("misspelling", "widgetz();"),
    section("signature", "function b(): number;"),
    section("member", "unpack(): void;"),
    section("data", withFs('fs.readFileSync("data.txt", "utf8"); // => "one"')),
    section("listing", withFs('fs.existsSync("data") && fs.readdirSync("data").length; // => 1')),
    section("json", 'require("./data/conf").size; // => 1', "cjs"),
    section("computed", 'await load("en"); // => "hi"'),
    section("dependency", 'require("dep").version; // => 1', "cjs"),
  ].join(""),
};

/** Function `n` adds a number of its own to those of some earlier ones, which it imports in one of three ways. */
function statesOfModule(n, random) {
  const earlier = Array.from({ length: n }, (_, index) => index).filter(() => random(2) === 0);
  const ways = earlier.map((m) =>
    [
      [`import { f${m} } from "./f${m}.ts";`, `f${m}()`],
      [`import { f${m} as g${m} } from "./index.ts";`, `g${m}()`],
      [`import * as m${m} from "./f${m}.ts";`, `m${m}.f${m}()`],
    ].at(random(3)),
  );
  const comment = docComment(`@example\n${fence(`f${n}(); // => 0`)}`);
  const sum = (own) => [own, ...ways.map(([, call]) => call)].join(" + ");
  const head = ways.map(([statement]) => `${statement}\n`).join("");
  return [0, 1].map((own) => `${head}${comment}export function f${n}(): number { return ${sum(own)}; }`);
}

/** Each of `choices` lists the states of some files, each of which is the files to write. */
export function generatedProject(random) {
  const numbers = Array.from({ length: MODULES }, (_, n) => n);
  const states = { ...STATES, ...Object.fromEntries(numbers.map((n) => [`src/f${n}.ts`, statesOfModule(n, random)])) };
  const barrel = [
    ...["a", "b", "more", "registry", "limit", "box", "load"].map((name) => `export * from "./${name}.ts";`),
    ...numbers.map((n) => `export ${random(2) === 0 ? "*" : `{ f${n} }`} from "./f${n}.ts";`),
  ];
  const use = (n) => [`f${n}();`, `import { f${n} as f } from "flat-shapes";\nf();`, `flatShapes.f${n}();`][random(3)];
  const page = numbers.map((n) => section(`f${n}`, `${use(n)} // => 0`)).join("");
  // Git sees an installed file only through what put it there.
  const patched = [1, 2].map((version) => ({
    "patches/dep.patch": String(version),
    "node_modules/dep/index.js": `exports.version = ${version};`,
  }));
  const files = Object.entries(states).map(([name, contents]) => contents.map((content) => ({ [name]: content })));
  return { fixed: { ...FIXED, "src/index.ts": barrel.join("\n"), "functions.md": page }, choices: [...files, patched] };
}
