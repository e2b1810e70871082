import { wordsOf } from "@tskeptic/core";
import { COMMON_GLOBALS, type Analysis } from "@tskeptic/core/parsing";
import type { FixKind, Proposal } from "../fix-kind.ts";
import { namesNear } from "../near-names.ts";
import { importOf, nameIn, renameImported, renameUse } from "../renaming.ts";
import type { Subject } from "../subject.ts";

/** For a name that nothing declares, and for one that an import asks the library for in vain. */
export const misspeltName: FixKind = async (subject) => {
  const proposals = subject.mistakes.map(async (mistake): Promise<Proposal[]> => {
    const { at, error } = mistake;
    const isUndefined = error?.category === "undefined-name";
    const node = isUndefined || error?.category === "missing-export" ? subject.nodeAt(at) : undefined;
    const analysis = node && subject.analysis;
    const word = nameIn(node);
    if (!analysis || word === undefined) return [];
    const from = importOf(node, analysis)?.source.value;
    if (from === undefined && !isUndefined) return [];
    const known = from === undefined ? await namesFor(subject, analysis) : await exportsOf(from, subject);
    const rename = from === undefined ? renameUse : renameImported;
    return namesNear(word, known, mistake, subject).map(({ name, certainty }) => {
      const edits = rename(node, name, subject, analysis);
      // `format as fromat` would keep the slip for good.
      const keepsSlip = from !== undefined && edits.some(({ text }) => text.endsWith(` as ${word}`));
      return { title: `Change \`${word}\` to \`${name}\``, at, certainty: keepsSlip ? "doubtful" : certainty, edits };
    });
  });
  return (await Promise.all(proposals)).flat();
};

/** Any word in the page's examples may be a variable that a reader would have. The check rules out those that are not. */
async function namesFor({ api, candidate }: Subject, { variables }: Analysis): Promise<string[]> {
  const declared = [...variables.keys()].flatMap((node) => nameIn(node) ?? []);
  const onPage = candidate.extraction.examples.flatMap(({ code }) => [...wordsOf(code.text)]);
  return [...declared, ...(await api.exports()).keys(), ...COMMON_GLOBALS, ...onPage];
}

async function exportsOf(specifier: string, { api }: Subject): Promise<string[]> {
  const exports = [...(await api.exports())];
  return exports.filter(([, modules]) => modules.some((item) => item.specifier === specifier)).map(([name]) => name);
}
