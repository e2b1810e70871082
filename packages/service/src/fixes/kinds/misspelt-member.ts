import type { FixKind, Proposal } from "../fix-kind.ts";
import { namesNear } from "../near-names.ts";
import { nameIn, ownerOf, renameMember } from "../renaming.ts";

/** For a member that its receiver lacks, and an option that the expected type lacks. */
export const misspeltMember: FixKind = async (subject) => {
  const proposals = subject.mistakes.map(async (mistake): Promise<Proposal[]> => {
    const { at, error } = mistake;
    const node = error?.facts?.member || error?.category === "missing-export" ? subject.nodeAt(at) : undefined;
    const analysis = node && subject.analysis;
    const found = analysis && ownerOf(node, analysis);
    const word = nameIn(node);
    if (!found || word === undefined) return [];
    const siblings = (await subject.ask(found.question, found.owner)) ?? [];
    const names = siblings.map(({ name }) => name);
    const near = namesNear(word, names, mistake, subject);
    // A name that another of the library's types has is spelt right, and it is the receiver that is wrong.
    const isRealName = near.length > 0 && (await subject.api.has(word));
    return near.map(({ name, certainty }) => {
      const edits = renameMember(node, name, subject, analysis, true);
      return { title: `Change \`${word}\` to \`${name}\``, at, certainty: isRealName ? "doubtful" : certainty, edits };
    });
  });
  return (await Promise.all(proposals)).flat();
};
