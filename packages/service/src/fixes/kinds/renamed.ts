// Follows an export or a member that git shows to have been renamed, wherever the example means that symbol.
import { groupBy, isRelative, type Assumption, type Edit } from "@tskeptic/core";
import {
  isCalled,
  modulesBehind,
  nodesOf,
  tokensOf,
  type Analysis,
  type Node,
  type Token,
} from "@tskeptic/core/parsing";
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
        const use =
          analysis && nodes && !isInSignature(nodes, subject, analysis)
            ? await useAmong(nodes, rename, subject, analysis)
            : await byToken(tokens, index, rename, subject);
        if (!use || use.edits.length === 0) return [];
        const edits = use.edits.map(({ start, end, text }) => ({ start, end, text }));
        const certainty = rename.isSure ? use.certainty : "doubtful";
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
  const receiver = nameIn(found.owner.type === "MemberExpression" ? found.owner.property : found.owner);
  return isOurs ? { certainty: isTelling(receiver, rename) ? "known" : "doubtful", edits } : undefined;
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
  const isForeign = modulesBehind(owner, analysis).some(
    (module) => !isRelative(module) && !api.isEntryPoint(module) && !assumes("placeholder", module, subject),
  );
  return !isForeign && !(await api.has(rename.from)) && (await api.has(rename.to));
}

/** Anything may have a `subscribe`. So the method's name must have several words, or the receiver be named for its type. */
function isTelling(name: string | undefined, { from, owners }: Rename): boolean {
  const receiver = name?.toLowerCase();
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

  // The second reading may have taken the name from another block, whose own import is as much out of date.
  const supplied = subject.verdict.triage?.assumed.find(({ name }) => name === from)?.kind;
  const variable = analysis.variables.get(node);
  const isBorrowed = supplied !== undefined && variable?.identifiers.every((item) => !subject.writtenName(item));
  if (owners.length > 0 || (!isBorrowed && !lacksName(node, subject))) return undefined;
  const isImport = variable?.defs.every(({ type }) => type === "ImportBinding") ?? true;
  const isStillThere = (await subject.api.exports()).has(from) && subject.candidate.example.symbol?.path[0] !== to;
  const isAmbiguous = isStillThere || (supplied === "context" && !isImport) || declaresOwn(to, subject, analysis, true);
  // A plain word that is only passed on, such as `delay`, may be the reader's own variable.
  const isPassedOn = !/\p{Lu}/u.test(from) && !isCalled(node, analysis) && parent?.type !== "MemberExpression";
  const certainty = isPassedOn ? "likely" : "known";
  return { certainty: isAmbiguous ? "doubtful" : certainty, edits: renameUse(node, to, subject, analysis) };
}

/** Whether the name is that of a function with no body, or of a member of a type that is shown as a signature. */
function isInSignature([node]: Node[], subject: Subject, analysis: Analysis): boolean {
  if (!node) return false;
  if (analysis.variables.get(node)?.defs.some((item) => item.node.type === "TSDeclareFunction")) return true;
  const member = analysis.parents.get(node);
  const isDeclared = member !== undefined && member.type !== "Property" && "key" in member && member.key === node;
  return isDeclared && assumes("signature", nameIn(node), subject);
}

function assumes(kind: Assumption["kind"], name: string | undefined, { verdict }: Subject): boolean {
  return verdict.triage?.assumed.some((item) => item.kind === kind && item.name === name) ?? false;
}

/** In a signature, and in code that does not parse, a name has no symbol. It counts if the library has no other. */
async function byToken(
  tokens: readonly Token[],
  index: number,
  rename: Rename,
  { api, analysis }: Subject,
): Promise<Use | undefined> {
  const { from, to, file, owners } = rename;
  const token = tokens[index];
  const isGone = api.hasFile(file) && !(await api.has(from)) && (await api.has(to));
  if (!token || !isGone) return undefined;
  const edits = [{ ...token, text: to }];
  if (analysis) return { certainty: "known", edits };

  const isCall = (at: number): boolean => tokens[at]?.text === from && ["(", "<"].includes(tokens[at + 1]?.text ?? "");
  if (/^\??\.$/.test(tokens[index - 1]?.text ?? "")) {
    const certainty = isTelling(tokens[index - 2]?.text, rename) ? "known" : "doubtful";
    return isCall(index) ? { certainty, edits } : undefined;
  }
  return owners.length === 0 && tokens.some((_, at) => isCall(at)) ? { certainty: "known", edits } : undefined;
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
