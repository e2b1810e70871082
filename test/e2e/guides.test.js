// Follows each guide in a project of its own, and holds the output that it shows to the real one.
import { join } from "node:path";
import test from "ava";
import { globSync } from "tinyglobby";
import { MONEY, read, samplesIn } from "../support/manual.js";
import { fence, project, REPOSITORY } from "../support/project.js";
import { repository } from "../support/repository.js";

const [FIRST_README] = samplesIn("docs/guides/adopting.md");
const FIXED_README = FIRST_README.replace("19.90", "19.99").replace("fromat", "format");

/** The commands that a guide shows, each with the stretches of its output between the lines of `...`. */
function sessionsIn(guide) {
  const blocks = read(`docs/guides/${guide}.md`).matchAll(/^```console\n\$ npx doctest(.*)\n([^]*?)^```$/gm);
  return Array.from(blocks, ([, args, output]) => ({
    args: args.split(" ").filter(Boolean),
    stretches: output.split(/^\.\.\.\n/m).filter(Boolean),
  }));
}

async function follow(t, p, { args, stretches }) {
  const { stdout } = await p.run(args);
  let offset = 0;
  for (const stretch of stretches) {
    offset = stdout.indexOf(stretch, offset);
    t.not(offset, -1, `The guide shows\n${stretch}\nbut the output is\n${stdout}`);
  }
}

test("adopting: each step prints what is shown, and the accepted fragments are still checked", async (t) => {
  const p = project(t, { ...MONEY, "README.md": FIRST_README });
  for (const session of sessionsIn("adopting")) await follow(t, p, session);
  t.is(p.read("README.md"), FIXED_README);

  p.write({ "src/index.ts": MONEY["src/index.ts"].replace("Money<string>)", "Money<string>, locale: string)") });
  t.like((await p.report(["README.md"])).summary, { failed: 3, known: 0 });
});

test("pull requests: a rename fails, and --fix follows it", async (t) => {
  const p = repository(t, { ...MONEY, "README.md": FIXED_README });
  await p.run(["--accept"]);
  p.write({ "src/index.ts": MONEY["src/index.ts"].replace("function format", "function toText") });
  for (const session of sessionsIn("pull-requests")) await follow(t, p, session);
});

test("monorepo: the site's pages find their packages", async (t) => {
  const workspace = join(REPOSITORY, "examples/workspace");
  const paths = globSync(["tsconfig.base.json", "packages/*/{*.json,*.md,src/*}"], { cwd: workspace });
  const root = { name: "shop", private: true, workspaces: ["packages/*", "website"] };
  const faq = fence('amount(150, "EUR").cents; // => 150');
  const start = fence('import { total } from "@shop/invoice";\ntotal("EUR", []).cents; // => 0');
  const p = project(t, {
    ...Object.fromEntries(paths.map((path) => [path, read(`examples/workspace/${path}`)])),
    "package.json": root,
    "tsconfig.json": null,
    "src/index.ts": null,
    "website/package.json": { name: "website", private: true },
    "website/blog/launch.md": fence('import { euros } from "@shop/money";\neuros(150);'),
    "website/docs/faq.md": faq,
    "website/docs/money/format.md": fence('format(amount(150, "EUR")); // => "1.50 EUR"'),
    "website/docs/start.md": `::: tip\n\n${start}\n:::\n`,
  });
  const [before, after] = sessionsIn("monorepo");
  await follow(t, p, before);

  const [, frontMatter] = /^```yaml\n([^]*?)^```$/m.exec(read("docs/guides/monorepo.md"));
  p.write({
    "package.json": { ...root, doctest: { exclude: ["website/blog"] } },
    "website/docs/faq.md": `${frontMatter}\n${faq}`,
  });
  await follow(t, p, after);
});

test("publishing: each fault of the tarball is told as shown", async (t) => {
  const exports = { types: "./dist/index.d.ts", default: "./dist/index.js" };
  const packing = (files) => ({ "package.json": { ...MONEY["package.json"], exports, files } });
  const p = project(t, {
    ...MONEY,
    "README.md": FIXED_README,
    "dist/index.js": "export const amount = () => {}, add = () => {}, format = () => {};",
    "dist/index.d.ts": "export declare const amount: any, add: any, format: any;",
  });
  const [noCode, noTypes, noBuild] = sessionsIn("publishing");
  p.write(packing(["lib"]));
  await follow(t, p, noCode);
  p.write(packing(["dist/*.js"]));
  await follow(t, p, noTypes);
  p.write({ ...packing(["dist"]), "dist/index.js": null, "dist/index.d.ts": null });
  await follow(t, p, noBuild);
});

test("troubleshooting: each message that it quotes is printed, or stands in the source", async (t) => {
  const examples = [
    "2; // => 1",
    'import { euros } from "@shop/money";',
    "format(1);",
    "// Nothing yet.",
    "npm install @shop/money",
    "Math.random(); // => 0.5\n1; // => the first",
    'import { add } from "@shop/money";\nadd(amount(1, "EUR"), amount(1, "EUR"));',
  ];
  const page = [
    ...examples.map((code) => fence(code)),
    fence("setInterval(() => {}, 10);", "ts timeout=200"),
    fence("1;", "ts no_rn"),
    fence("nothing();", "ts compile_fail"),
    fence("require('a');", "node"),
  ];
  const { stdout } = await project(t, { ...MONEY, "README.md": page.join("\n"), "llms.txt": fence("1;") }).run();
  const source = globSync("packages/*/src/**/*.ts", { cwd: REPOSITORY }).map(read).join("\n");
  const rows = read("docs/guides/troubleshooting.md").matchAll(/^\| `(.*?)`/gm);
  const messages = Array.from(rows, ([, message]) => message);
  t.true(messages.length > 40);
  t.deepEqual(
    messages.filter((message) => !stdout.includes(message) && !source.includes(message)),
    [],
  );
});
