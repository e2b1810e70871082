// Pairs the declarations that have gone with those that have come. This loads the parser.
import { groupBy, languageOfFile, wordsOf } from "@tskeptic/core";
import { childrenOf, nameOf, parse, tokensOf, type Node } from "@tskeptic/core/parsing";
import type { History, Rename, Versions } from "./history.ts";

interface Declaration {
  name: string;
  file: string;
  owners: string[];
  node: Node;
  /** The name of the declaration before it, under the same owner. */
  previous: string;
  source: string;
}

/** A shorter declaration, such as `stop(): void`, is like too many others to be known in another place. */
const TOKENS_TO_BE_DISTINCT = 12;
const WORD = /[\p{ID_Continue}$]+/gu;

export function compareVersions(files: readonly Versions[]): History {
  const before = files.flatMap(({ path, before: text }) => declarationsIn(text, path));
  const after = files.flatMap(({ path, after: text }) => declarationsIn(text, path));
  const removed = without(before, after, placeOf);
  const added = without(after, before, placeOf);
  // One that has only moved to another file has kept its name.
  let gone = without(removed, added, pathOf);
  let come = without(added, removed, pathOf);
  const names = [...new Set(gone.map(({ name }) => name))];

  // Several things may be renamed at once, and each may use the others.
  const changed = new Set([...gone, ...come].map(({ name }) => name));
  const masked = (text: string): string => text.replace(WORD, (word) => (changed.has(word) ? "?" : word));
  const textOf = (item: Declaration): string[] => tokensIn(item).map(masked);
  const ownersOf = ({ owners }: Declaration): string => masked(owners.join());
  const spotOf = (item: Declaration): string =>
    [item.file, ownersOf(item), masked(item.previous), item.node.type].join();
  const isDistinct = (item: Declaration): boolean => tokensIn(item).length >= TOKENS_TO_BE_DISTINCT;

  const renames = new Map<string, Rename>();
  const pair = (keyOf: (item: Declaration) => string | false, isAlike: boolean, mayBeSeveral = false): void => {
    const candidates = groupBy(come, keyOf);
    const paired = new Set<Declaration>();
    for (const [key, olds] of groupBy(gone, keyOf)) {
      const news = candidates.get(key);
      if (key === false || news?.length !== olds.length || (olds.length > 1 && !mayBeSeveral)) continue;
      for (const [index, old] of olds.entries()) {
        const now = news[index] ?? old;
        const { name: to, file, owners } = now;
        const id = [old.name, to, file, ...owners].join();
        const isSure = isAlike && (isDistinct(old) || haveLikeComments(old, now));
        if (old.name !== to && !renames.has(id)) renames.set(id, { from: old.name, to, file, owners, isSure });
      }
      for (const item of [...olds, ...news]) paired.add(item);
    }
    gone = gone.filter((item) => !paired.has(item));
    come = come.filter((item) => !paired.has(item));
  };
  pair((item) => [spotOf(item), ...textOf(item)].join(" "), true, true);
  pair((item) => isDistinct(item) && [ownersOf(item), ...textOf(item)].join(" "), true);
  pair(spotOf, false);
  return { renames: [...renames.values()], gone: names };
}

/** Where the declaration that has a new name begins in its file's text. */
export function offsetOf({ to, owners, file }: Rename, text: string): number {
  const declaration = declarationsIn(text, file).find((item) => pathOf(item) === [...owners, to].join("."));
  return declaration?.node.range[0] ?? 0;
}

/** One `boolean` option is like any other, so its comment must not have become that of another thing. */
function haveLikeComments(a: Declaration, b: Declaration): boolean {
  const [ours = [], theirs = []] = [a, b].map(({ source, node: { range } }) => {
    const end = source.lastIndexOf("*/", range[0]);
    const isItsOwn = end >= 0 && /^[\w\s]*$/.test(source.slice(end + "*/".length, range[0]));
    return isItsOwn ? [...wordsOf(source.slice(source.lastIndexOf("/*", end), end))] : [];
  });
  return ours.filter((word) => theirs.includes(word)).length >= Math.min(ours.length, theirs.length) / 2;
}

function pathOf({ owners, name }: Declaration): string {
  return [...owners, name].join(".");
}

function placeOf(item: Declaration): string {
  return `${item.file} ${pathOf(item)}`;
}

function without(
  items: readonly Declaration[],
  others: readonly Declaration[],
  keyOf: (item: Declaration) => string,
): Declaration[] {
  const keys = new Set(others.map(keyOf));
  return items.filter((item) => !keys.has(keyOf(item)));
}

function declarationsIn(source: string, file: string): Declaration[] {
  const { program } = parse(source, languageOfFile(file) ?? "ts");
  const found: Declaration[] = [];
  const pending = program ? [{ node: program as Node, owners: [] as string[], last: { name: "" } }] : [];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { node, owners, last } = item;
    const name = nameDeclaredBy(node);
    if (name !== undefined) {
      found.push({ name, file, owners, node, previous: last.name, source });
      last.name = name;
    }
    const inner = name === undefined ? { owners, last } : { owners: [...owners, name], last: { name: "" } };
    for (const child of childrenOf(node).reverse()) pending.push({ node: child, ...inner });
  }
  return found;
}

function nameDeclaredBy(node: Node): string | undefined {
  if ("exported" in node) return nameOf(node.exported);
  if ("key" in node) return "computed" in node && node.computed ? undefined : nameOf(node.key);
  if ("id" in node) return nameOf(node.id);
  const assigned =
    node.type === "AssignmentExpression" && node.left.type === "MemberExpression" ? node.left : undefined;
  return assigned && !assigned.computed ? nameOf(assigned.property) : undefined;
}

/** Without comments, and without the commas that a formatter adds when a longer name breaks a line. */
function tokensIn({ node, source, file }: Declaration): string[] {
  // What only passes on a variable is told by that variable, whose name must then stay unmasked.
  const passed = (node.type === "ExportSpecifier" && node.local) || (node.type === "Property" && node.value);
  if (passed && passed.type === "Identifier") return [`of_${passed.name}`];
  const tokens = tokensOf(source.slice(...node.range), languageOfFile(file) ?? "ts");
  return tokens.map(({ text }) => text).filter((text) => text !== ",");
}
