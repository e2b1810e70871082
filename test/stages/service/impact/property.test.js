// After any edit, each example whose verdict differs between two full runs is selected, by `--changed` and by a service.
import test from "ava";
import { ProjectService } from "../../../../packages/service/src/index.ts";
import { doctest } from "../../../support/project.js";
import { randomFrom } from "../../../support/random.js";
import { repository } from "../../../support/repository.js";
import { generatedProject } from "./_generated.js";

const SEEDS = (process.env.TSKEPTIC_SEEDS ?? "1").split(",").map(Number);
const STEPS = Number(process.env.TSKEPTIC_STEPS ?? 12);

const withoutLine = ({ name }) => name.replace(/ \(line \d+\)$/, "");

function verdictsOf({ examples }) {
  const describe = ({ status, diagnosis, doubt, assumed, problems }) =>
    JSON.stringify([status, diagnosis, doubt, assumed, problems.map(({ code, kind }) => code ?? kind)]);
  return new Map(examples.map((example) => [withoutLine(example), describe(example)]));
}

for (const seed of SEEDS) {
  test.serial(`no example whose verdict changes is left out, with seed ${seed}`, async (t) => {
    const random = randomFrom(seed);
    const { fixed, choices } = generatedProject(random);
    const current = new Map(choices.map((states) => [states, states[0]]));
    const { root, write, commit } = repository(t, Object.assign(fixed, ...current.values()));
    const service = new ProjectService({ cwd: root, noCache: true });
    t.teardown(() => service.close());
    let before = verdictsOf(await service.run());
    const edits = [];
    const counts = { changed: 0, leftOut: 0 };
    let last;

    for (let step = 0; step < STEPS; step++) {
      // A broken library would hide most else, so the edit that broke it is undone next.
      const isBroken = !before.get("README.md - loads").includes("passed");
      const states = isBroken ? last.states : choices[random(choices.length)];
      const others = states.filter((state) => state !== current.get(states));
      const edit = isBroken ? last.state : others[random(others.length)];
      last = { states, state: current.get(states) };
      current.set(states, edit);
      edits.push(JSON.stringify(edit));
      write(edit);
      for (const name of Object.keys(edit)) service.noteChange(name);

      const after = verdictsOf(await doctest({ cwd: root, noCache: true }));
      const changed = [...after.keys()].filter((example) => after.get(example) !== before.get(example));
      const { listed } = await doctest({ cwd: root, changed: true, list: true, noCache: true });
      const selected = new Set(listed.map(withoutLine));
      const rerun = verdictsOf(await service.rerun());
      const faults = {
        missedByChanged: changed.filter((example) => !selected.has(example)),
        missedByService: changed.filter((example) => !rerun.has(example)),
        staleInService: [...rerun.keys()].filter((example) => rerun.get(example) !== after.get(example)),
      };
      t.deepEqual(faults, { missedByChanged: [], missedByService: [], staleInService: [] }, edits.join("\n"));
      counts.changed += changed.length;
      counts.leftOut += after.size - Math.max(selected.size, rerun.size);
      commit();
      before = after;
    }
    t.true(counts.changed > 0, "The edits must change some verdicts.");
    t.true(counts.leftOut > (STEPS * before.size) / 2, "Most examples must be left out.");
  });
}
