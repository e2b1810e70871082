// The rule in eslint.config.js against deciding by a message's wording.
import test from "ava";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { REPOSITORY } from "../support/project.js";

// The files are on no disk, so they have no types.
const eslint = new ESLint({ cwd: REPOSITORY, overrideConfig: tseslint.configs.disableTypeChecked });

async function complaints(code, filePath = "packages/service/src/judge/made-up.ts") {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath });
  if (fatalErrorCount > 0) throw new Error(messages[0].message);
  return messages.filter(({ ruleId }) => ruleId === "no-restricted-syntax").map(({ message }) => message);
}

const REFUSED = [
  "/^Cannot find/.test(message);",
  "NOT_FOUND.exec(finding.message);",
  "pattern.test(`${name}: ${error?.message}`);",
  'message.includes("network");',
  'finding.hint?.startsWith("Install");',
  'finding?.message.endsWith("defined");',
  "hint.match(/a/);",
  "error.message.search(/a/);",
  'message === "fetch failed";',
  '"fetch failed" !== error?.message;',
  'switch (error.message) { case "a": }',
];

const ALLOWED = [
  "hint !== undefined;",
  'typeof message === "string";',
  "message.replaceAll(path, name);",
  "hasGivenText(message, text);",
  'code === "ENOENT";',
];

test("testing a message or a hint is refused, with what to do instead", async (t) => {
  for (const code of REFUSED) t.regex((await complaints(code)).join(), /runCause.*hasGivenText/, code);
  t.is((await complaints(REFUSED[0], "packages/core/src/check/made-up.ts")).length, 1);
});

test("a message may be passed on, rewritten or found to be absent", async (t) => {
  for (const code of ALLOWED) t.deepEqual(await complaints(code), [], code);
});

test("the other restrictions hold in the same folders", async (t) => {
  t.regex((await complaints("try { run(); } catch { stop(); }")).join(), /only the error that is expected/);
});
