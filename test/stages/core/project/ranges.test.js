import { resolve } from "node:path";
import test from "ava";
import { checkRanges } from "../../../../packages/core/src/project/pack/ranges.ts";

const ORIGIN = resolve("/library");
const PACKED = ["vendor/part/package.json", "vendor/part.tgz", "node_modules/bundled/package.json"];

function check(manifest) {
  const files = new Set(PACKED.map((name) => resolve(ORIGIN, name)));
  checkRanges({ origin: ORIGIN, files, manifest }, "npm");
}

test("a dependency that leads nowhere for a consumer is refused", (t) => {
  const ranges = ["file:../part", "link:vendor/part", "portal:../part", "../part", "~/part", "/part", "part.tgz"];
  const cases = [
    ...[...ranges, "file:unpacked", "file:vendor/part.tgz", "git+file:///part"].map((range) => ["dependencies", range]),
    ["optionalDependencies", "file:../part"],
    ["peerDependencies", "file:../part"],
  ];
  for (const [field, range] of cases) {
    const { message } = t.throws(() => check({ [field]: { part: range } }), undefined, range);
    t.true(message.includes(`npm leaves "part": "${range}" in its package.json`), message);
  }
});

test("a dependency that is in the tarball, or that can be downloaded, is not refused", (t) => {
  const ranges = ["file:vendor/part", "./vendor/part", "~1.0.0", "npm:other@1", "https://example.invalid/part.tgz"];
  const manifests = [
    ...ranges.map((part) => ({ dependencies: { part } })),
    { dependencies: { bundled: "file:../bundled" } },
    { dependencies: { part: "1" }, devDependencies: { tool: "file:../tool" } },
  ];
  for (const manifest of manifests) t.notThrows(() => check(manifest), JSON.stringify(manifest));
});
