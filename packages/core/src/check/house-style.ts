// Options that only enforce a house style bind a library's authors, and not the readers who paste its examples.
import type { JsonObject } from "../base/files/json.ts";
import { hasGivenText } from "../base/text/given-text.ts";
import type { Checked, Diagnostic } from "../model/checked.ts";
import type { Unit } from "../model/unit.ts";

/** What a transpiler cannot know from one file alone. Either of two options turns these on. */
const OF_ONE_FILE = [1205, 1269, 1280, 1281, 1289, 1290, 1291, 1292, 1448, 2748];

/** Each option, with the codes of its errors. */
const HOUSE_STYLE: Record<string, number[]> = {
  verbatimModuleSyntax: [...OF_ONE_FILE, 1282, 1283, 1284, 1285, 1286, 1287, 1288, 1295, 1484, 1485],
  isolatedModules: [...OF_ONE_FILE, 1272, 2865, 2866, 18055, 18056],
  erasableSyntaxOnly: [1294],
  noImplicitOverride: [4114, 4115, 4116, 4119, 4120],
  noImplicitReturns: [7030],
  noFallthroughCasesInSwitch: [7029],
  noPropertyAccessFromIndexSignature: [4111],
};

/**
 * The Unit with the house style turned off, if it has broken a rule of it. An option stays on where the example sets
 * it, or lists one of its errors. Most examples keep the style, and so can share the library's own Program.
 */
export function withoutHouseStyle(unit: Unit, { diagnostics }: Checked, options: JsonObject): Unit | undefined {
  const { requirements, expectedErrors = [] } = unit;
  const isExpected = ({ code, message }: Diagnostic): boolean =>
    expectedErrors.some((expected) => expected === `TS${code}` || hasGivenText(message, expected));
  const errorsOf = (option: string): Diagnostic[] =>
    diagnostics.filter(({ code }) => HOUSE_STYLE[option]?.includes(code));

  const waived = Object.keys(HOUSE_STYLE).filter(
    (option) => options[option] === true && !requirements.options?.[option] && !errorsOf(option).some(isExpected),
  );
  if (waived.flatMap(errorsOf).length === 0) return undefined;
  const turnedOff = Object.fromEntries(waived.map((option) => [option, false]));
  return { ...unit, requirements: { ...requirements, options: { ...requirements.options, ...turnedOff } } };
}
