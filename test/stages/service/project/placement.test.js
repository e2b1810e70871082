import { join } from "node:path";
import test from "ava";
import { Project } from "../../../../packages/service/src/project/project.ts";
import { Parsers } from "../../../../packages/core/src/parsers/parsers.ts";
import { KIT, member, ON_CORE } from "../../../support/kit.js";
import { fence, project } from "../../../support/project.js";
import { repository, section } from "../../../support/repository.js";

const parsers = new Parsers();
test.after.always(() => parsers.close());

const importing = (...names) => names.map((name) => fence(`import "@kit/${name}";`)).join("");
const PLAIN = fence("kind;");
const SITE = { "website/package.json": { name: "website", private: true } };

async function placed(root, options) {
  const loaded = await Project.load({ cwd: root, ...options });
  await loaded.placePages(parsers);
  return loaded;
}

/** The page's path and text, the packages that it belongs to, and any other files. */
const PAGES = {
  "front matter, before imports": [
    "docs/a.md",
    `---\ndoctest: package=@kit/store\n---\n${importing("vue-store")}`,
    "store",
  ],
  "a member's folder in `package=`": ["docs/a.md", fence("1;", "ts package=packages/vue-store"), "vue-store"],
  "`package=` on some examples": [
    "docs/a.md",
    `${PLAIN}<!-- doctest: package=@kit/vue-store -->\n${importing("store")}${fence("1;", "ts package=@kit/store")}`,
    "root vue-store store",
  ],
  "`package=` inside a member": ["packages/store/a.md", fence("1;", "ts package=@kit/vue-store"), "vue-store"],
  "its own member, whatever it imports": ["packages/store/react/a.md", importing("vue-store"), "store"],
  "one import, before the folder": ["docs/react/a.md", importing("vue-store/extra"), "vue-store"],
  "nothing, if it is the root's README": ["README.md", importing("vue-store"), "root"],
  "a `require`": ["docs/a.md", fence("require('@kit/vue-store');", "js"), "vue-store"],
  "no import in prose, a comment or a string": [
    "docs/a.md",
    `"@kit/store"\n${fence('// import "@kit/store"\n"@kit/store";')}`,
    "root",
  ],
  "the adapter, and not its core": ["docs/a.md", importing("store", "react-store"), "react-store"],
  "a dependent at one remove": [
    "docs/a.md",
    importing("store", "tools"),
    "tools",
    member("tools", { peerDependencies: { "@kit/vue-store": "*" } }),
  ],
  "the folder, among its imports": ["docs/vue/a.md", importing("react-store", "vue-store"), "vue-store"],
  "nothing, among rivals": ["docs/a.md", importing("react-store", "vue-store"), "root"],
  "a public member, before a private one": [
    "docs/a.md",
    importing("store", "testing"),
    "store",
    member("testing", { private: true, ...ON_CORE }),
  ],
  "part of a name": ["docs/framework/01-React/a.md", PLAIN, "react-store"],
  "the closest name": ["docs/react/a.md", PLAIN, "react-store", member("react-store-vue")],
  "no part that tells no siblings apart": ["docs/api/a.md", PLAIN, "root", member("api-client")],
  "the outer folder": ["docs/react/vue/a.md", PLAIN, "react-store"],
  "an inner folder that builds on the outer": ["docs/store/vue/a.md", PLAIN, "vue-store"],
  "no app": ["docs/demo/a.md", PLAIN, "root", { "packages/demo/package.json": { name: "demo", private: true } }],
  "a docs site's imports": ["website/a.md", importing("store"), "store", SITE],
  "a site with settings of its own": [
    "website/react/a.md",
    importing("store"),
    "website",
    { "website/package.json": { name: "website", private: true, doctest: { alias: "k" } } },
  ],
  "a root that is a library": [
    "docs/react/a.md",
    importing("store"),
    "root",
    { "package.json": { name: "root", workspaces: ["packages/*"], main: "dist/index.js" }, "src/index.ts": "" },
  ],
};

for (const [rule, [path, text, expected, files]] of Object.entries(PAGES)) {
  test(`a page is placed by ${rule}`, async (t) => {
    const { root } = project(t, { ...KIT, ...files, [path]: text });
    const packages = (await placed(root)).packagesOf(join(root, path));
    t.is(packages.map(({ name }) => name.replace("@kit/", "")).join(" "), expected);
  });
}

test("a member's documents have its pages, whatever is selected", async (t) => {
  const pages = { "docs/react/a.md": PLAIN, "docs/b.md": PLAIN, "website/c.md": importing("react-store") };
  const { root } = project(t, { ...KIT, ...SITE, ...pages });
  const pagesIn = (loaded, paths) =>
    [...paths].map((path) => loaded.documents.nameOf(path)).filter((name) => name.endsWith(".md"));
  const selected = async (options) => {
    const loaded = await placed(root, options);
    return pagesIn(loaded, loaded.selected.keys());
  };
  t.deepEqual(await selected({ package: "@kit/react-store" }), ["docs/react/a.md", "website/c.md"]);
  t.deepEqual(await selected({ cwd: join(root, "packages/react-store") }), [
    "../../docs/react/a.md",
    "../../website/c.md",
  ]);
  t.deepEqual(await selected({ package: "root" }), ["docs/b.md"]);
  t.deepEqual(await selected({ package: "website" }), ["website/c.md"]);
  t.deepEqual(await selected({ cwd: join(root, "website") }), ["c.md"]);

  const loaded = await placed(root, { paths: ["docs/b.md"] });
  const documentsOf = (folder) => pagesIn(loaded, loaded.documentsOf(loaded.workspace.ownerOf(join(root, folder))));
  t.deepEqual(documentsOf("packages/react-store"), ["docs/react/a.md", "website/c.md"]);
  t.deepEqual(documentsOf("."), ["docs/b.md", "docs/react/a.md"]);
});

test("--changed follows a page to its member", async (t) => {
  const start = (name) => section("import", `import "@kit/${name}";`) + section("start", "kind;");
  const { after } = repository(t, {
    ...KIT,
    "docs/vue/a.md": section("vue", "kind;"),
    "docs/start.md": start("store"),
  });
  t.deepEqual(await after({ "packages/vue-store/src/index.ts": "export const kind = 1;\n" }), ["vue"]);
  t.deepEqual(await after({ "docs/start.md": `Prose.\n\n${start("store")}` }), []);
  t.deepEqual(await after({ "docs/start.md": start("react-store") }), ["import", "start", "vue"]);
});
