import { COMMON_GLOBALS, type Analysis, type Node } from "@tskeptic/core/parsing";
import type { FixKind, Proposal } from "../fix-kind.ts";
import { namesNear } from "../near-names.ts";
import { importOf, nameIn, renameImported, renameUse } from "../renaming.ts";
import type { Subject } from "../subject.ts";

/** For a name that nothing declares, and for one that an import asks the library for in vain. */
export const misspeltName: FixKind = async (subject) => {
  const proposals = subject.mistakes.map(async (mistake): Promise<Proposal[]> => {
    const { at, cause, error } = mistake;
    const node = cause === "undefined-name" || error?.category === "missing-export" ? subject.nodeAt(at) : undefined;
    const analysis = node && subject.analysis;
    const word = nameIn(node);
    if (!analysis || word === undefined) return [];
    const from = importOf(node, analysis)?.source.value;
    if (from === undefined && cause !== "undefined-name") return [];
    const known = from === undefined ? await namesAt(node, subject, analysis) : await exportsOf(from, subject);
    const rename = from === undefined ? renameUse : renameImported;
    return namesNear(word, known, mistake, subject).map(({ name, certainty }) => {
      return {
        title: `Change \`${word}\` to \`${name}\``,
        at,
        certainty,
        edits: rename(node, name, subject, analysis),
      };
    });
  });
  return (await Promise.all(proposals)).flat();
};

/** A variable of another scope is among them, and the check then rules it out. */
async function namesAt(node: Node, { api }: Subject, { variables }: Analysis): Promise<string[]> {
  const declared = [...variables.keys()].flatMap((other) => (other === node ? [] : (nameIn(other) ?? [])));
  return [...declared, ...(await api.exports()).keys(), ...COMMON_GLOBALS];
}

async function exportsOf(specifier: string, { api }: Subject): Promise<string[]> {
  const exports = [...(await api.exports())];
  return exports.filter(([, modules]) => modules.some((item) => item.specifier === specifier)).map(([name]) => name);
}
