import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import test from "ava";
import { fence, project } from "../../../support/project.js";

const SCHEMA = createRequire(import.meta.url).resolve("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const isUri = (text) => URL.canParse(text);
const formats = { uri: isUri, "uri-reference": /^[\w%./~!$&'()*+,;=:@-]*$/, "date-time": true };
const validate = new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(
  JSON.parse(readFileSync(SCHEMA, "utf8")),
);

const PAGE = [
  fence("doubel(2);"),
  fence("area({ width: 1 height: 2 });"),
  fence('throw new Error("{0} [click](https://example.com) \\u001b[31m");'),
  fence("double(2); // => 5"),
  fence("double(2); // => 5"),
  fence("double(myNumber);"),
  fence('import { area } from "flat-shapes";\narea(square(1));'),
].join("\n");

async function sarifOf(t, p, options) {
  const log = JSON.parse((await p.run(["--reporter", "sarif"], options)).stdout);
  t.true(validate(log), JSON.stringify(validate.errors));
  return log.runs[0];
}

test("the log is valid, and has each problem with its rule, level, place and fixes", async (t) => {
  const { results, tool } = await sarifOf(t, project(t, { "my docs/é #1.md": PAGE }));
  t.deepEqual(
    results.map(({ ruleId, level }) => `${ruleId} ${level}`),
    [
      "compile-error error",
      "compile-error error",
      "thrown error",
      "mismatch error",
      "mismatch error",
      "compile-error note",
      "missing-import note",
    ],
  );
  t.true(results.every(({ ruleId, ruleIndex }) => tool.driver.rules[ruleIndex].id === ruleId));
  t.is(results[0].locations[0].physicalLocation.artifactLocation.uri, "my%20docs/%C3%A9%20%231.md");
  t.deepEqual(results[1].fixes[0].artifactChanges[0].replacements, [
    { deletedRegion: { startLine: 6, startColumn: 16, endLine: 6, endColumn: 16 }, insertedContent: { text: "," } },
  ]);
  t.is(results[2].message.text, "Error: {{0}} \\[click\\](https://example.com)");
});

test("fingerprints are distinct, and stay when lines move", async (t) => {
  const p = project(t, { "a.md": PAGE });
  const fingerprints = async () =>
    (await sarifOf(t, p)).results.map((result) => result.partialFingerprints["tskeptic/v1"]);
  const before = await fingerprints();
  p.write({ "a.md": `# A new heading\n\n${fence("double(1);")}\n${PAGE}` });
  t.deepEqual(await fingerprints(), before);
  t.is(new Set(before).size, before.length);
});

test("a run that fails with no result says why", async (t) => {
  const { results, invocations } = await sarifOf(t, project(t));
  t.deepEqual(results, []);
  t.is(invocations[0].toolExecutionNotifications[0].message.text, "No examples found.");
});
