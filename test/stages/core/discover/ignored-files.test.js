import { execFileSync } from "node:child_process";
import { join } from "node:path";
import test from "ava";
import fc from "fast-check";
import { relativePath } from "../../../../packages/core/src/base/files/paths.ts";
import { Discovery } from "../../../../packages/core/src/discover/discover.ts";
import { loadWorkspace } from "../../../../packages/core/src/project/workspace/workspace.ts";
import { folder, project } from "../../../support/project.js";

// The developer's own configuration of git must not count.
process.env.GIT_CONFIG_GLOBAL = "no-such-file";
process.env.GIT_CONFIG_NOSYSTEM = "1";
process.env.XDG_CONFIG_HOME = "no-such-folder";

function repository(t, pages, files = {}, { init = true } = {}) {
  const p = project(t, { "src/index.ts": null, ...Object.fromEntries(pages.map((name) => [name, "\n"])), ...files });
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const git = (...args) =>
    execFileSync("git", [...identity, ...args], { cwd: p.root, encoding: "utf8", stdio: "pipe" });
  if (init) git("init");
  return { ...p, git };
}

async function found(root, pattern = ".") {
  const paths = new Discovery(await loadWorkspace(root)).matching(pattern, root);
  return paths.map((path) => relativePath(root, path)).sort();
}

function setVariable(t, name, value) {
  const before = process.env[name];
  process.env[name] = value;
  t.teardown(() => {
    if (before === undefined) delete process.env[name];
    else process.env[name] = before;
  });
}

test.serial("a tracked file is not ignored, whatever the rules say", async (t) => {
  const p = repository(t, ["a.md", "gen/kept.md", "gen/é b.md"], { ".gitignore": "gen\n" });
  p.git("add", "--force", "gen/kept.md");
  t.deepEqual(await found(p.root), ["a.md", "gen/kept.md"]);
  t.deepEqual(await found(p.root, "gen"), ["gen/kept.md", "gen/é b.md"]);
});

test.serial("info/exclude and the user's own rules apply, unless the folder is named", async (t) => {
  const p = repository(t, ["a.md", "b.md", "notes/deep/c.md"], { rules: "notes/\n" });
  p.write({ ".git/info/exclude": "b.md\n" });
  p.git("config", "core.excludesFile", join(p.root, "rules"));
  t.deepEqual(await found(p.root), ["a.md"]);
  t.deepEqual(await found(p.root, "notes/deep"), ["notes/deep/c.md"]);
});

test.serial("a submodule and a nested repository have their own rules alone", async (t) => {
  const pages = ["a.md", "nested/a.md", "nested/b.md", "sub/a.md", "sub/b.md", "sub/c.md"];
  const p = repository(t, pages, { ".gitignore": "a.md\n", "nested/.gitignore": "b.md", "sub/.gitignore": "[bc].md" });
  p.git("init", "nested");
  p.git("init", "sub");
  p.git("-C", "sub", "add", "--force", "c.md");
  p.git("-C", "sub", "commit", "--message=First");
  p.git("submodule", "add", "./sub", "sub");
  p.git("submodule", "absorbgitdirs");
  t.deepEqual(await found(p.root), ["nested/a.md", "sub/a.md", "sub/c.md"]);
});

test.serial("a worktree shares its repository's info/exclude, also from within a hook", async (t) => {
  const p = repository(t, ["lib/a.md", "lib/b.md"], { "lib/package.json": { name: "lib" } });
  p.git("add", ".");
  p.git("commit", "--message=First");
  p.git("worktree", "add", "tree");
  p.write({ ".git/info/exclude": "/lib/[bc].md\n", "tree/lib/c.md": "\n" });
  t.deepEqual(await found(join(p.root, "tree/lib")), ["a.md", "b.md"]);
  setVariable(t, "GIT_DIR", join(p.root, ".git/worktrees/tree"));
  t.deepEqual(await found(join(p.root, "tree/lib")), ["a.md", "b.md"]);
});

test.serial("a project in a folder that the repository around it ignores keeps its own rules", async (t) => {
  const files = { "in/lib/package.json": { name: "lib" }, "in/lib/.gitignore": "b.md" };
  const p = repository(t, ["in/lib/a.md", "in/lib/b.md"], files);
  for (const rule of ["*", "lib", "in"]) {
    p.write({ ".git/info/exclude": rule });
    t.deepEqual(await found(join(p.root, "in/lib")), ["a.md"], rule);
  }
});

test.serial("where git refuses or is missing, the .gitignore files are read", async (t) => {
  const p = repository(t, ["a.md", "b.md"], { ".gitignore": "b.md" });
  p.git("add", "--force", "b.md");
  const config = p.read(".git/config");
  p.write({ ".git/config": "[broken" });
  t.deepEqual(await found(p.root), ["a.md"]);
  p.write({ ".git/config": config });
  t.deepEqual(await found(p.root), ["a.md", "b.md"]);
  setVariable(t, "PATH", folder(t));
  t.deepEqual(await found(p.root), ["a.md"]);
});

test.serial("with a repository or without, the documents are those that git would add", async (t) => {
  const folders = ["", "x/", "y/", "x/x/", "x/y/", "x/y/x/"];
  const pages = folders.flatMap((name) => [`${name}a.md`, `${name}b.md`]);
  const inside = repository(t, pages);
  const outside = repository(t, pages, {}, { init: false });
  const glob = fc.constantFrom(..."x y y/ /x x/y x/* x/** **/x * */ *.md a.md /b.md x/**/a.md [ab].md".split(" "));
  const rule = fc.tuple(fc.constantFrom("", "!"), glob).map((parts) => parts.join(""));
  const file = fc.array(rule, { maxLength: 3 }).map((rules) => rules.join("\n"));
  const files = fc.record({ ".gitignore": file, "x/.gitignore": file, "x/y/.gitignore": file });
  const agrees = async (ignoreFiles) => {
    inside.write(ignoreFiles);
    outside.write(ignoreFiles);
    const expected = inside.git("ls-files", "--others", "--exclude-standard", "*.md").split("\n").filter(Boolean);
    t.deepEqual(await found(inside.root), expected, JSON.stringify(ignoreFiles));
    t.deepEqual(await found(outside.root), expected, JSON.stringify(ignoreFiles));
  };
  await fc.assert(fc.asyncProperty(files, agrees), { seed: 13, numRuns: 150 });
});
