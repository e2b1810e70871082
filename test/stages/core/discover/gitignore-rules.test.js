// Git is asked about the same patterns and paths.
import { execFileSync, spawnSync } from "node:child_process";
import test from "ava";
import { GitignoreRules } from "../../../../packages/core/src/discover/gitignore-rules.ts";
import { project } from "../../../support/project.js";
import { randomFrom } from "../../../support/random.js";

const NAMES = ["a", "b", "ab", "a1", "a2", "A", "é", "!", "-", "]", "[", "^", "#a", "a ", "a.b", ".a"];
const PATHS = [...NAMES, ...NAMES.map((name) => `d/${name}`), "d/e/a", "d/e/f/ab", "e/d/a1"];

const WRITTEN = [
  ...[
    "a[!1]",
    "a[^1]",
    "[!a]",
    "[]]",
    "[!]]",
    "[a-]",
    "[]-a]",
    "[b-a]",
    "[\\]]",
    "[a",
    "[!]",
    "a\\",
    "d[/]a",
    "d[!b]a",
  ],
  ...[
    "[[:upper:]]",
    "a[[:digit:]]",
    "[![:alpha:]]",
    "[[:punct:]]",
    "[[:none:]a]",
    "?",
    "??",
    "a ",
    "a\\ ",
    "\\#a",
    "#a",
  ],
  ...["\\!", "/a", "d/a", "d/**/a", "**/d/a1", "**/a", "d/**/f/*b", "a**", "a/", "a*\n!a1", "a\r\nb\r\n", "\uFEFFa"],
];
const PIECES = ["a", "b", "1", "*", "?", "[", "]", "!", "^", "-", "\\", "[!a]", "[a-b]", "[:alpha:]", " ", ".", "é"];

function generatedPatterns(count) {
  const random = randomFrom(1);
  const pick = (items) => items[random(items.length)];
  const name = () => Array.from({ length: 1 + random(4) }, () => pick(PIECES)).join("");
  return Array.from({ length: count }, () => pick(["", "", "/", "d/", "**/", "d/**/", "*/"]) + name());
}

/** As in a walk, what lies in an ignored folder is ignored. */
function isIgnored(rules, path) {
  const names = path.split("/");
  return names.some((_, index) => rules.ignores(names.slice(0, index + 1).join("/"), index < names.length - 1));
}

test("a pattern ignores the paths that it does for git", (t) => {
  const patterns = [...WRITTEN, ...generatedPatterns(600)];
  const { root } = project(t, Object.fromEntries(patterns.map((text, index) => [`${index}/.gitignore`, text])));
  execFileSync("git", ["init", "--quiet"], { cwd: root });
  const input = patterns.flatMap((_, index) => PATHS.map((path) => `${index}/${path}\0`)).join("");
  const args = ["-c", "core.excludesFile=", "-c", "core.ignoreCase=false", "check-ignore", "--stdin", "-z"];
  const byGit = new Set(spawnSync("git", args, { cwd: root, input, encoding: "utf8" }).stdout.split("\0"));
  t.true(byGit.size > 1000);
  for (const [index, text] of patterns.entries()) {
    const rules = new GitignoreRules(text);
    const expected = PATHS.filter((path) => byGit.has(`${index}/${path}`));
    t.deepEqual(
      PATHS.filter((path) => isIgnored(rules, path)),
      expected,
      JSON.stringify(text),
    );
  }
});
