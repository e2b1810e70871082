// `npm run doctest` tests the manual's TypeScript. This tests its samples of Markdown, and that it leaves nothing out.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "ava";
import { globSync } from "tinyglobby";
import { doctest, settingsSchema } from "tskeptic";
import { MONEY, read, samplesIn } from "../support/manual.js";
import { project, REPOSITORY } from "../support/project.js";

const REFERENCE = globSync("docs/*.md", { cwd: REPOSITORY }).sort();
const GUIDES = globSync("docs/guides/*.md", { cwd: REPOSITORY });
const money = (t, files) =>
  project(t, {
    ...MONEY,
    "snippets/prices.ts": /^```text\n([^]*?)^```$/m.exec(read("docs/sites.md"))[1],
    ...files,
  });

test("every sample of Markdown passes, with every stated result checked", async (t) => {
  const samples = Object.fromEntries(REFERENCE.flatMap(samplesIn).map((text, index) => [`${index}.md`, text]));
  const { summary, warnings, statements } = await money(t, samples).report(["*.md"]);
  t.like(summary, { passed: 16, failed: 0, ignored: 0, known: 1 });
  t.deepEqual([warnings, statements.unchecked], [[], []]);
});

test("the README's sample fails as the README shows", async (t) => {
  const { stdout } = await money(t, { "README.md": samplesIn("README.md")[0] }).run(["README.md"]);
  const shown = /^```text\n([^]*?)\n```$/m.exec(read("README.md"))[1].split("\n");
  t.deepEqual(
    shown.filter((line) => !stdout.includes(line)),
    [],
  );
});

test("doctest finds the project's own examples", async (t) => {
  const { listed } = await doctest({ cwd: REPOSITORY, list: true, noCache: true });
  t.is(listed.length, 35);
});

test("the manual names every flag, setting and lint", async (t) => {
  const page = read("docs/command.md");
  const { properties } = settingsSchema();
  const flags = (await project(t).run(["--help"])).stdout.match(/--[a-z-]+/g);
  const settings = Object.keys(properties).filter(
    (name) => name !== "$schema" && !flags.includes(`--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`),
  );
  const names = [...flags, ...settings, ...Object.keys(properties.lints.properties)];
  t.deepEqual(
    names.filter((name) => !new RegExp(`\`${name}[\` ]`).test(page)),
    [],
  );
});

test("every link in the manual leads somewhere", (t) => {
  const anchors = (page) =>
    Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const page of ["README.md", "CONTRIBUTING.md", "CHANGELOG.md", ...REFERENCE, ...GUIDES]) {
    for (const [link, path, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      t.true(existsSync(join(REPOSITORY, target)) && (!anchor || anchors(target).includes(anchor)), `${page}: ${link}`);
    }
  }
});
