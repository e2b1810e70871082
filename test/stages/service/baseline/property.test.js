// `GUARD_SEEDS=20` tries more libraries.
import test from "ava";
import { randomFrom } from "../../../support/random.js";
import { repository } from "../../../support/repository.js";
import { BREAKING, generateExamples, generateLibrary, HARMLESS, pageOf, rejections, sourceOf } from "./_generated.js";
import { ACCEPT, reportOf } from "./_harness.js";

const SEEDS = Number(process.env.GUARD_SEEDS ?? 1);

for (let seed = 1; seed <= SEEDS; seed++) {
  test.serial(`whatever a change breaks fails, and a harmless one fails nothing (seed ${seed})`, async (t) => {
    const random = randomFrom(seed);
    const library = generateLibrary(random);
    const examples = generateExamples(library, random);
    const p = repository(t, { "src/index.ts": sourceOf(library), "a.md": pageOf(examples) });
    t.false(rejections(library, examples).includes(true));
    t.true((await reportOf(p, ACCEPT)).ok);
    p.commit();

    for (const [name, change] of Object.entries({ ...BREAKING, ...HARMLESS })) {
      // A change may go unseen by one function's examples, so the one that it breaks most for is taken.
      const [{ changed, rejected }] = library
        .map((item) => library.flatMap((other) => (other === item ? change(item) : other)))
        .map((items) => ({ changed: items, rejected: rejections(items, examples) }))
        .sort((a, b) => b.rejected.filter(Boolean).length - a.rejected.filter(Boolean).length);
      t.is(rejected.includes(true), name in BREAKING, name);
      p.write({ "src/index.ts": sourceOf(changed) });
      for (const options of [{}, { against: "HEAD" }]) {
        const results = (await reportOf(p, options)).examples;
        const failed = results.map(
          ({ status, regression, doubt }) => status === "failed" && Boolean(regression) && !doubt,
        );
        const expected = rejected.map((isRejected, index) => isRejected ?? failed[index]);
        t.deepEqual(failed, expected, `${name}, with ${JSON.stringify(options)}`);
        t.is(results.filter(({ status }) => status === "failed").length, failed.filter(Boolean).length);
      }
    }
  });
}
