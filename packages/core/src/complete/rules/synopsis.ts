import { concat, rangeIn } from "../../base/text/excerpt.ts";
import { fillEllipses } from "../code/ellipses.ts";
import { synopsisCalls } from "../signature/heads.ts";
import { insertAt, slice, spliced } from "../code/splice.ts";
import { tokensOf } from "../code/tokens.ts";
import { noSuchName } from "../signature/comparison.ts";
import type { CompletionRule } from "../reading/rule.ts";

const PARAMETER = "__parameter";

/** A call with `name?` arguments is a signature. It must compile with any values, and without the optional ones. */
export const synopsis: CompletionRule = {
  async repair(draft, reader) {
    const { code, language } = draft;
    const calls = code.text.includes("?") ? synopsisCalls(tokensOf(code.text, language)) : [];
    if (calls.length === 0 || reader.errorIn(code.text, language) === undefined) return;
    const names = calls.flatMap(({ parameters }) => parameters.map((range) => ({ ...range, text: PARAMETER })));
    const shortCalls = calls
      .filter(({ callee }) => callee.start < callee.end)
      .map(({ callee, required }) =>
        concat("\n;", slice(code, callee), `(${Array(required).fill(PARAMETER).join(", ")});`),
      );
    const repaired = spliced(code, [...names, insertAt(code.text.length, concat(...shortCalls))]);
    if (reader.errorIn(fillEllipses(repaired, language, reader).text, language) !== undefined) return;

    const exports = await reader.api.exports();
    for (const { name } of calls) {
      const exists = exports.has(name.text) || reader.api.declares(name.text);
      if (!exists) draft.faults.push({ ...rangeIn(code, name), message: noSuchName(name.text) });
      draft.assumed.push({ kind: "signature", name: name.text });
    }
    draft.code = repaired;
    draft.runnable = false;
  },

  assess: ({ category, text }) =>
    category === "undefined-name" && text === PARAMETER ? { is: "irrelevant" } : undefined,
};
