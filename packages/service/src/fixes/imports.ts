// Edits of an example's imports, in the style that they have.
import { insertion, removal, type Edit, type Range } from "@tskeptic/core";
import { rangeOf, type ImportDeclaration, type Node } from "@tskeptic/core/parsing";
import type { Subject } from "./subject.ts";

/** Those in the example's own code. */
export function importsIn(subject: Subject): ImportDeclaration[] {
  const statements = subject.analysis?.program.body ?? [];
  return statements.filter((node) => node.type === "ImportDeclaration").filter((node) => rangeIn(node, subject));
}

/** Puts another module between the quotes of a string. */
export function retarget(literal: Node, specifier: string, subject: Subject): Edit[] {
  const range = rangeIn(literal, subject);
  return range ? [{ start: range.start + 1, end: range.end - 1, text: specifier }] : [];
}

/** Adds to a list of names, each in its place if the list is sorted. It gives nothing if the import has no list. */
export function addToList(declaration: ImportDeclaration, entries: readonly string[], subject: Subject): Edit[] {
  const list = listOf(declaration, subject);
  const last = list.at(-1);
  if (!last) return [];
  const texts = list.map(({ start, end }) => subject.code.slice(start, end));
  const separator = /\n[ \t]*$/.test(subject.code.slice(0, last.start)) ? ",\n" : ", ";
  const isSorted = texts.length > 1 && texts.toSorted(byName).every((text, index) => text === texts[index]);
  const edits = new Map<number, string>();
  for (const entry of isSorted ? entries.toSorted(byName) : entries) {
    const next = isSorted ? list[texts.findIndex((text) => byName(entry, text) < 0)] : undefined;
    const at = next ? next.start : last.end;
    edits.set(at, (edits.get(at) ?? "") + (next ? entry + separator : separator + entry));
  }
  return Array.from(edits, ([at, text]) => insertion(at, text));
}

/** Takes a name out of a list that has others. */
export function removeFromList(declaration: ImportDeclaration, node: Node, subject: Subject): Edit[] {
  const list = listOf(declaration, subject);
  const index = list.findIndex(
    ({ start }) => start === subject.written({ ...rangeOf(node), end: node.range[0] + 1 })?.start,
  );
  const before = list[index - 1];
  const own = list[index];
  const after = list[index + 1];
  if (own && after) return [removal({ start: own.start, end: after.start })];
  return own && before ? [removal({ start: before.end, end: own.end })] : [];
}

/** Adds an import on a line below another, with the quotes, spaces and semicolon of that one. */
export function addBelow(model: ImportDeclaration, entries: readonly string[], from: string, subject: Subject): Edit[] {
  const range = rangeIn(model, subject);
  if (!range) return [];
  const text = subject.code.slice(range.start, range.end);
  const quote = model.source.raw.charAt(0);
  const space = /\{\S/.test(text) ? "" : " ";
  const keyword = model.importKind === "type" ? "import type" : "import";
  const line = `${keyword} {${space}${entries.join(", ")}${space}} from ${quote}${from}${quote}`;
  // A comment at the end of the model's line stays there.
  const end = range.end + (/^[ \t]*\/\/.*/.exec(subject.code.slice(range.end))?.[0].length ?? 0);
  return [insertion(end, `\n${line}${text.endsWith(";") ? ";" : ""}`)];
}

/** A comment in a list is about the name beside it, so no edit there is safe. */
export function hasComment({ range: [start, end] }: ImportDeclaration, { analysis }: Subject): boolean {
  return analysis?.comments.some((comment) => start < comment.start && comment.start < end) ?? false;
}

function listOf({ specifiers }: ImportDeclaration, subject: Subject): Range[] {
  const ranges = specifiers.filter(({ type }) => type === "ImportSpecifier").map((node) => rangeIn(node, subject));
  return ranges.every((range) => range !== undefined) ? ranges : [];
}

function rangeIn(node: Node, subject: Subject): Range | undefined {
  return subject.written(rangeOf(node));
}

function byName(a: string, b: string): number {
  const [first = "", second = ""] = [a, b].map((text) => text.replace(/^type\s+/, ""));
  return first.localeCompare(second, "en");
}
