import { inspect, isDeepStrictEqual } from "node:util";
import test from "ava";
import fc from "fast-check";
import { judge, updated } from "./_harness.js";

class Box {
  constructor(content) {
    this.content = content;
  }
}

const text = fc.oneof(fc.string(), fc.string({ unit: fc.constantFrom(..."a '\"`${}[],:\n\\é😀"), maxLength: 90 }));
const key = fc.oneof(fc.constantFrom("a", "b", "0", "null", "a-b", "Symbol", "é"), fc.string({ maxLength: 3 }));
const scalar = fc.oneof(
  text,
  fc.double(),
  fc.integer(),
  fc.bigInt(),
  fc.constantFrom(true, false, null, undefined, /a[,\]]\/b/g),
  fc.date({ noInvalidDate: true }),
  fc.uint8Array({ maxLength: 9 }),
);
const containerOf = (part) =>
  fc.oneof(
    fc.array(part, { maxLength: 8 }),
    fc.dictionary(key, part, { maxKeys: 3 }),
    fc.array(fc.tuple(scalar, part), { maxLength: 3 }).map((entries) => new Map(entries)),
    fc.array(part, { maxLength: 3 }).map((items) => new Set(items)),
    part.map((content) => new Box(content)),
  );
const shallow = fc.oneof(scalar, containerOf(scalar), containerOf(fc.oneof(scalar, containerOf(scalar))));
const deep = containerOf(containerOf(containerOf(containerOf(scalar))));

const stating = (value) => `value; // => ${inspect(value).replaceAll("\n", "\n// ")}`;
const counts = (code, value) => {
  const { checked, findings } = judge(code, { scope: { value } });
  return { checked, wrong: findings.length };
};
const SETTINGS = { seed: 12, numRuns: 150 };

test("what Node prints for a value is accepted as its stated result", (t) => {
  const accepted = fc.property(fc.oneof(shallow, shallow, shallow, deep), (value) => {
    t.deepEqual(counts(stating(value), value), { checked: 1, wrong: 0 }, stating(value));
  });
  fc.assert(accepted, SETTINGS);
});

test("a changed value is refused, and what an update writes then passes and stays", (t) => {
  let rewritten = 0;
  const refusedThenCured = fc.property(shallow, scalar, scalar, fc.boolean(), (rest, before, after, inMap) => {
    fc.pre(!isDeepStrictEqual(before, after));
    const around = (part) => (inMap ? new Map([[rest, part]]) : [rest, part]);
    const options = { scope: { value: around(after) } };
    const stale = stating(around(before));
    t.deepEqual(counts(stale, around(after)), { checked: 1, wrong: 1 }, stale);

    const fresh = updated(stale, options);
    if (fresh === stale) return;
    rewritten++;
    t.deepEqual(counts(fresh, around(after)), { checked: 1, wrong: 0 }, fresh);
    t.is(updated(fresh, options), fresh);
  });
  fc.assert(refusedThenCured, SETTINGS);
  t.true(rewritten > SETTINGS.numRuns * 0.8, `${rewritten} were rewritten`);
});
