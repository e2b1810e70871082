import { join } from "node:path";
import test from "ava";
import { KIT, member, ON_CORE } from "../support/kit.js";
import { docComment, fence, project, REPOSITORY, verdictOf } from "../support/project.js";

const described = ({ examples }) => examples.map((example) => `${example.package} ${verdictOf(example)}`);

function dependency(folder, name, value) {
  return {
    [`${folder}node_modules/${name}/package.json`]: { name, type: "module", exports: "./index.js" },
    [`${folder}node_modules/${name}/index.js`]: `export const from = "${value}";`,
    [`${folder}node_modules/${name}/index.d.ts`]: `export const from: "${value}";`,
  };
}

const REACT = "packages/react-store/";
const WITH_DEPENDENCIES = {
  ...KIT,
  ...member("react-store", { ...ON_CORE, doctest: { setup: 'const greeting = "hello";' } }),
  [`${REACT}tsconfig.json`]: {
    compilerOptions: { strict: false, module: "preserve", jsx: "react-jsx", jsxImportSource: "tags" },
  },
  ...dependency(REACT, "view", "member"),
  ...dependency("", "view", "root"),
  ...dependency("", "other", "root"),
  [`${REACT}node_modules/tags/package.json`]: { name: "tags", type: "module", exports: { "./*": "./index.js" } },
  [`${REACT}node_modules/tags/index.js`]: "export const jsx = (tag) => tag;",
  [`${REACT}node_modules/tags/index.d.ts`]: "export namespace JSX { interface IntrinsicElements { p: {} } }",
  "docs/react/near.ts": "export const near = 1;",
  "docs/react/guide.md": [
    fence('[kind, greeting]; // => ["react-store", "hello"]'),
    fence("const loose: string = null;"),
    fence('import { from } from "view";\nconst typed: "member" = from;\ntyped; // => "member"'),
    fence(
      'import { from } from "other";\nimport { near } from "./near.js";\nconst all: ["root", 1] = [from, near];\nall; // => ["root", 1]',
    ),
    fence('const tag = <p />;\ntag; // => "p"', "tsx"),
    fence("<q />;", "tsx compile_fail,TS2339"),
  ].join(""),
};
const ALL_PASS = Array(6).fill("@kit/react-store passed");

for (const compiler of ["native", "project"]) {
  test(`a page has its member's prelude, settings, options and dependencies, under the ${compiler} compiler`, async (t) => {
    const typescript = { "node_modules/typescript": { link: join(REPOSITORY, "node_modules/typescript") } };
    const { report } = project(t, { ...WITH_DEPENDENCIES, ...typescript });
    t.deepEqual(described(await report(["--compiler", compiler])), ALL_PASS);
  });
}

test("the cache notices that the member has gained a dependency", async (t) => {
  const { report, write } = project(t, WITH_DEPENDENCIES);
  t.deepEqual(described(await report()), ALL_PASS);
  write(dependency(REACT, "other", "member"));
  t.is(described(await report())[3], "@kit/react-store compile-error TS2322");
});

test("each example of a page may name its member, and is selected with it", async (t) => {
  const about = (name) => fence(`kind; // => "${name}"`, `ts package=@kit/${name}`);
  const { report } = project(t, { ...KIT, "docs/tabs.md": about("react-store") + about("vue-store") + fence("1;") });
  t.deepEqual(described(await report()), ["@kit/react-store passed", "@kit/vue-store passed", "root passed"]);
  t.deepEqual(described(await report(["--package", "@kit/vue-store"])), ["@kit/vue-store passed"]);
});

test("a `package=` that cannot be followed fails its example", async (t) => {
  const { examples } = await project(t, {
    ...KIT,
    ...member("store", {}, `${docComment(fence("1;", "ts package=@kit/vue-store"))}export const a = 1;`),
    "docs/a.md": `---\ndoctest: package=@kit/vue-stor\n---\n\n${fence("1;")}`,
  }).report();
  const [onPage, inComment] = examples.map(({ problems }) => problems[0].message);
  t.is(onPage, 'The workspace has no package "@kit/vue-stor". Did you mean "@kit/vue-store"?');
  t.regex(inComment, /doc comment belongs to its own file's package/);
});

test("under --packed, a page is tested against its member's tarball", async (t) => {
  const { report } = project(t, {
    ...KIT,
    ...member("vue-store", { exports: "./dist/index.js", files: ["dist"] }),
    "packages/vue-store/dist/index.js": 'export const kind = "built";',
    ...dependency("packages/vue-store/", "view", "member"),
    "docs/vue/a.md": fence('import { from } from "view";\n[kind, from]; // => ["built", "member"]', "js"),
  });
  t.deepEqual(described(await report(["--packed", "--package", "@kit/vue-store"])), ["@kit/vue-store passed"]);
});
