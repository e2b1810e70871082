import { Borrowing } from "../borrow/borrowing.ts";
import { membersOf, modulesExportingAll, unboundNames } from "../reading/names.ts";
import { isInSupplied, missingName, type CompletionRule, type Reader } from "../reading/rule.ts";
import { groupBy } from "../../base/collections.ts";
import type { FreeName } from "../../model/outline.ts";
import { freeUses } from "../code/analysis.ts";
import type { Draft } from "../reading/draft.ts";

const RETURN_OUTSIDE_FUNCTION = 1108;
const MAY_BE_MISSING = /is possibly '(?:null|undefined)'|^\s*Type '(?:null|undefined)' is not assignable/m;

/** A name comes from the nearest earlier block of the document or comment that declares or imports it. */
export const context: CompletionRule = {
  async complete(draft, reader) {
    const borrowing = new Borrowing(draft, reader);
    for (const use of [...(await unboundNames(draft, reader)), ...(await otherNamespaces(draft, reader))]) {
      if (await borrowing.fromEarlier(use)) draft.assumed.push({ kind: "context", name: use.name });
    }
    await borrowing.finish();
  },

  assess(symptom, { assumed }) {
    // The earlier block may well have gone on to rule out `undefined`.
    const subject = MAY_BE_MISSING.test(symptom.message) ? /^[\w$]+/.exec(symptom.text ?? "")?.[0] : undefined;
    const borrowed = assumed.find(({ kind, name }) => kind === "context" && name === subject);
    if (borrowed) return { is: "assumed", assumption: borrowed };

    // The first run of JavaScript threw for a name that has since been supplied.
    const name = symptom.category === "thrown" ? missingName(symptom) : undefined;
    const isSupplied = assumed.some((item) => name && item.name === name && item.kind !== "placeholder");
    return isSupplied ? { is: "irrelevant" } : undefined;
  },
};

/** The names that the prelude gives to the root entry point, where the page last gave them to one that fits better. */
async function otherNamespaces(draft: Draft, reader: Reader): Promise<FreeName[]> {
  const { source, api, conventions } = reader;
  const analysis = reader.analyse(draft.code.text, draft.language);
  const names: FreeName[] = [];
  for (const [name, uses] of groupBy(analysis ? freeUses(analysis) : [], (use) => use.name)) {
    const imported = conventions.importBefore(source.path, source.example.offset, name)?.imported;
    const members = analysis && imported?.isWhole ? membersOf(uses, analysis) : undefined;
    const use = { name, asValue: true, asType: true, called: false };
    if (!members || !(await reader.isBound(use))) continue;
    const fitting = await modulesExportingAll(members, reader);
    const fitsRoot = fitting.some((module) => module === api.modules[0]);
    if (!fitsRoot && fitting.some(({ specifier }) => specifier === imported?.specifier)) names.push(use);
  }
  return names;
}

/** What is wrong in borrowed code is the problem of the example that it is from, and is reported there. */
export const borrowedProblems: CompletionRule = {
  assess(symptom, draft) {
    if (!isInSupplied(symptom, draft)) return undefined;
    if (symptom.code === RETURN_OUTSIDE_FUNCTION) return { is: "irrelevant" };
    // A broken import would make the library's API `any`, and a syntax error keeps every type from being checked.
    const isBrokenImport = symptom.category === "missing-export" && !/ on type 'typeof import/.test(symptom.message);
    const hidesTypes = isBrokenImport || symptom.category === "missing-module" || symptom.category === "syntax";
    return hidesTypes ? { is: "mistake" } : { is: "irrelevant" };
  },
};
