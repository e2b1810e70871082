import { indexIn } from "../../base/text/excerpt.ts";
import { canBeContinued, type Example } from "../../model/example.ts";
import type { Effect } from "../../model/region.ts";

/** What a page marks as not to be run, or as meant to fail, is not run for a later region either. */
export function withoutUnrunEffects(examples: readonly Example[]): Example[] {
  const unrun = examples.filter((example) => example.region && (example.attributes.noRun ?? !canBeContinued(example)));
  return examples.map((example) => {
    const { region } = example;
    if (!region) return example;
    const effects = region.effects.filter((effect) => !unrun.some((other) => shows(other, effect)));
    return { ...example, region: { ...region, effects } };
  });
}

function shows({ code, supporting = [] }: Example, { at, start }: Effect): boolean {
  const has = indexIn(code, start, at.file) !== undefined;
  return has && !supporting.some((range) => range.start <= start && start < range.end);
}
