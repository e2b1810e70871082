// Follows an export or a member that git shows to have been renamed, wherever the example means that symbol.
import { groupBy, isRelative, type Edit } from "@tskeptic/core";
import { isCalled, modulesBehind, nodesOf, tokensOf, type Analysis, type Node } from "@tskeptic/core/parsing";
import type { Certainty, FixKind, Proposal } from "../fix-kind.ts";
import type { Rename } from "../renames/history.ts";
import { declaresOwn, importOf, nameIn, ownerOf, renameImported, renameMember, renameUse } from "../renaming.ts";
import type { Subject } from "../subject.ts";

/** A place that may mean a renamed symbol. */
interface Use {
  certainty: Certainty;
  edits: Edit[];
}

export const renamed: FixKind = async (subject) => {
  const { renames } = subject.history;
  const analysis = renames.length > 0 ? subject.analysis : undefined;
  const { language } = subject.candidate.example;
  const tokens = renames.length > 0 ? tokensOf(subject.code, language) : [];
  const names = (analysis ? nodesOf(analysis) : []).filter((node) => renames.some(({ from }) => from === nameIn(node)));
  const nodesAt = groupBy(names, (node) => subject.writtenName(node)?.start);

  const proposals = tokens.flatMap((token, index) =>
    renames
      .filter(({ from }) => from === token.text)
      .map(async (rename): Promise<Proposal[]> => {
        const { from, to } = rename;
        const nodes = nodesAt.get(token.start);
        const isCallLike = ["(", "<"].includes(tokens[index + 1]?.text ?? "");
        const use =
          analysis && nodes
            ? await useAmong(nodes, rename, subject, analysis)
            : isCallLike && (await inSignature({ ...token, text: to }, rename, subject));
        if (!use || use.edits.length === 0) return [];
        const edits = use.edits.map(({ start, end, text }) => ({ start, end, text }));
        const certainty = rename.isSure && analysis ? use.certainty : "doubtful";
        const title = `Rename \`${from}\` to \`${to}\``;
        return [{ title, at: subject.locationOf(token), certainty, edits, renames: { from, to } }];
      }),
  );
  return (await Promise.all(proposals)).flat();
};

/** In `{ name }`, the key and the value are two nodes in one place. */
async function useAmong(nodes: Node[], rename: Rename, subject: Subject, analysis: Analysis): Promise<Use | undefined> {
  for (const node of nodes) {
    const use = (await asMember(node, rename, subject, analysis)) ?? (await asExport(node, rename, subject, analysis));
    if (use) return use;
  }
  return undefined;
}

async function asMember(node: Node, rename: Rename, subject: Subject, analysis: Analysis): Promise<Use | undefined> {
  const found = ownerOf(node, analysis);
  if (!found) return undefined;
  const { from, to, file, owners } = rename;
  const edits = renameMember(node, to, subject, analysis, owners.length === 0);
  const properties = await subject.ask(found.question, found.owner);
  if (properties) {
    const isRenamed = properties.some(({ name, files }) => name === to && files.includes(file));
    // A namespace's types are none of its properties.
    const isType = analysis.parents.get(node)?.type === "TSQualifiedName" && lacksName(node, subject);
    const isGone = !properties.some(({ name }) => name === from);
    return isGone && (isRenamed || isType) ? { certainty: "known", edits } : undefined;
  }
  const isOurs = await mayBeOurs(node, found.owner, rename, subject, analysis);
  return isOurs ? { certainty: isTelling(found.owner, rename) ? "known" : "doubtful", edits } : undefined;
}

/** A call on a placeholder has no symbol. It may be the library's if that has no other member of the old name. */
async function mayBeOurs(
  node: Node,
  owner: Node,
  rename: Rename,
  subject: Subject,
  analysis: Analysis,
): Promise<boolean> {
  const { api } = subject;
  const member = analysis.parents.get(node);
  if (!member || !isCalled(member, analysis) || !api.hasFile(rename.file)) return false;
  const isForeign = modulesBehind(owner, analysis).some((module) => !isRelative(module) && !api.isEntryPoint(module));
  return !isForeign && !(await api.has(rename.from)) && (await api.has(rename.to));
}

/** Anything may have a `subscribe`. So the method's name must have several words, or the receiver be named for its type. */
function isTelling(owner: Node, { from, owners }: Rename): boolean {
  const receiver = nameIn(owner.type === "MemberExpression" ? owner.property : owner)?.toLowerCase();
  const isNamedFor = (type: string): boolean =>
    receiver !== undefined && (receiver.includes(type) || type.startsWith(receiver));
  return /\p{Ll}\p{Lu}|_/u.test(from) || owners.some((type) => isNamedFor(type.toLowerCase()));
}

async function asExport(node: Node, rename: Rename, subject: Subject, analysis: Analysis): Promise<Use | undefined> {
  const { from, to, owners } = rename;
  const parent = analysis.parents.get(node);
  if (importOf(node, analysis)) {
    const edits = renameImported(node, to, subject, analysis);
    return owners.length === 0 && lacksName(node, subject) ? { certainty: "known", edits } : undefined;
  }
  const range = subject.writtenName(node);
  if (parent?.type === "TSDeclareFunction" && parent.id === node && range) {
    const uses = analysis.variables.get(node)?.references ?? [];
    const use = await inSignature({ ...range, text: to }, rename, subject);
    const others = uses.flatMap(({ identifier }) => renameUse(identifier, to, subject, analysis));
    return use && { ...use, edits: [...use.edits, ...others] };
  }

  // The second reading may have taken the name from another block, whose own import is as much out of date.
  const supplied = subject.verdict.triage?.assumed.find(({ name }) => name === from)?.kind;
  const variable = analysis.variables.get(node);
  const isBorrowed = supplied !== undefined && variable?.identifiers.every((item) => !subject.writtenName(item));
  if (owners.length > 0 || (!(isBorrowed ?? false) && !lacksName(node, subject))) return undefined;
  const isImport = variable?.defs.every(({ type }) => type === "ImportBinding") ?? true;
  const isStillThere = (await subject.api.exports()).has(from) && subject.candidate.example.symbol?.path[0] !== to;
  const isAmbiguous = isStillThere || (supplied === "context" && !isImport) || declaresOwn(to, subject, analysis, true);
  // A plain word that is only passed on, such as `delay`, may be the reader's own variable.
  const isPassedOn = !/\p{Lu}/u.test(from) && !isCalled(node, analysis) && parent?.type !== "MemberExpression";
  const certainty = isPassedOn ? "likely" : "known";
  return { certainty: isAmbiguous ? "doubtful" : certainty, edits: renameUse(node, to, subject, analysis) };
}

/** A signature in the docs declares the name anew, so only its being gone from the library tells what it is about. */
async function inSignature(edit: Edit, { from, to, file }: Rename, { api }: Subject): Promise<Use | undefined> {
  const isGone = api.hasFile(file) && !(await api.has(from)) && (await api.has(to));
  return isGone ? { certainty: "known", edits: [edit] } : undefined;
}

/** Whether the compiler has found nothing of this name. */
function lacksName(node: Node, subject: Subject): boolean {
  const range = subject.writtenName(node);
  const start = range && subject.locationOf(range).start;
  return subject.errors.some(
    ({ at, error }) =>
      at.start === start && (error?.category === "undefined-name" || error?.category === "missing-export"),
  );
}
