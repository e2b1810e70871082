// The pages that coding agents read.
import test from "ava";
import { fence, MANIFEST, project } from "../support/project.js";

const PAGE = fence("double(1); // => 2");
const PAGES = [
  ".claude/skills/a/SKILL.md",
  ".cursor/rules/a.mdc",
  ".github/copilot-instructions.md",
  "docs/llms-full.txt",
  "llms.txt",
];
const FILES = Object.fromEntries([...PAGES, "README.md", "docs/a.md"].map((name) => [name, PAGE]));

const filesOf = ({ examples, listed = examples }) => listed.map(({ file }) => file).sort();
const advisedIn = ({ message }) => JSON.parse(/"include": (\[.*\])/.exec(message)[1]);

test("they are passed over with advice, which works when it is pasted", async (t) => {
  const p = project(t, FILES);
  const first = await p.report(["--deny-warnings"]);
  t.like(first, { code: 0, warnings: { length: 1, 0: { rule: "agent-page", advice: true, file: PAGES[0] } } });
  t.deepEqual(filesOf(first), ["README.md", "docs/a.md"]);
  p.write({ "package.json": { ...MANIFEST, doctest: { include: advisedIn(first.warnings[0]) } } });
  const second = await p.report();
  t.deepEqual(filesOf(second), Object.keys(FILES).sort());
  t.like(second, { code: 0, warnings: { length: 0 } });
});

test("the advice keeps the entries that there are, in the manifest that has them", async (t) => {
  const manifest = (include) => ({ ...MANIFEST, workspaces: ["p/*"], doctest: { include } });
  const member = { "p/a/package.json": { name: "a" }, "p/a/llms.txt": fence("1;"), "p/a/docs/b.md": fence("1;") };
  const p = project(t, { ...member, "package.json": manifest(["docs"]), "docs/a.md": PAGE });
  const include = advisedIn((await p.report()).warnings[0]);
  t.deepEqual(include, ["docs", "p/a/llms.txt"]);
  p.write({ "package.json": manifest(include) });
  t.deepEqual(filesOf(await p.report()), ["docs/a.md", "p/a/docs/b.md", "p/a/llms.txt"]);
});

test("nothing is advised that is ignored, excluded, a form, a copy of the repository, or without examples", async (t) => {
  const p = project(t, {
    "package.json": { ...MANIFEST, doctest: { exclude: [".cursor"] } },
    ".gitignore": "llms.txt\n",
    "README.md": PAGE,
    "llms.txt": PAGE,
    ".cursor/rules/a.mdc": PAGE,
    ".github/ISSUE_TEMPLATE/bug.md": PAGE,
    ".github/CONTRIBUTING.md": fence("npm test", "sh") + fence("1;", "ts ignore"),
    ".claude/worktrees/a/.git": "gitdir: elsewhere",
    ".claude/worktrees/a/README.md": PAGE,
  });
  t.deepEqual((await p.report()).warnings, []);
});

test("a path or a glob must name them", async (t) => {
  const p = project(t, FILES);
  const listed = async (...paths) => filesOf(await p.report(["--list", ...paths]));
  t.deepEqual(await listed("docs", "docs/*", "**/*.md"), ["README.md", "docs/a.md"]);
  t.deepEqual(await listed("llms.txt", ".cursor", ".claude/**/*.md"), [PAGES[0], PAGES[1], "llms.txt"]);
  t.deepEqual(await listed("**/llms*.txt", "**/.github/**"), PAGES.slice(2));
});
