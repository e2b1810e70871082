import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { ATTRIBUTE_HELP, attributeAt } from "../../../../packages/core/src/extract/attribute-help.ts";
import { parseInfo } from "../../../../packages/core/src/extract/attributes.ts";
import { REPOSITORY } from "../../../support/project.js";

test("each attribute that is offered is one, and is explained by its own line", (t) => {
  for (const { word, sample, meaning } of ATTRIBUTE_HELP) {
    t.deepEqual(parseInfo(sample, true).complaints, [], sample);
    t.true(sample.startsWith(word));
    t.is(attributeAt(`ts ${sample}`, 4)?.meaning, meaning, sample);
  }
});

test("each row of the manual's table has an attribute that is offered", (t) => {
  const manual = readFileSync(join(REPOSITORY, "docs/attributes.md"), "utf8");
  const names = Array.from(manual.matchAll(/^\| `([\w=-]+)/gm), ([, name]) => name);
  const isOffered = (name) => ATTRIBUTE_HELP.some(({ word }) => word === name) || attributeAt(`ts ${name}`, 4);
  t.true(names.length > 15);
  t.deepEqual(
    names.filter((name) => !isOffered(name)),
    [],
  );
});
