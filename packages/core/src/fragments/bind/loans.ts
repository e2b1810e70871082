// Writes out the statements that are borrowed, under names that clash with nothing else in the module.
import { getOrCreate, groupBy } from "../../base/collections.ts";
import { edited } from "../../base/text/edit.ts";
import { concat } from "../../base/text/excerpt.ts";
import { renaming, type Block, type Declared, type Name, type Statement } from "../../docs-index/block.ts";
import type { Declaration } from "../../docs-index/docs-index.ts";
import type { SuppliedCode } from "../../model/example.ts";
import { suffixFor } from "../../model/suffix.ts";
import { sharesMeaning } from "../../outline/analysis.ts";

/** Borrowed names are numbered from here, above those of alternatives. */
const FIRST_SUFFIX = 1000;

export interface Loan {
  block: Block;
  statement: Statement;
  /** The declaration that each of its uses refers to. A use that has none stays free. */
  targets: Map<Name, Declared>;
}

/** The statements that go with a declaration: its other overloads or parts, and what its block then does to it. */
export function companionsOf({ block, statement, declared }: Declaration, withEffects: boolean): Statement[] {
  const merges = (other: Statement): boolean =>
    other.declares.some(({ name }) => name === declared.name) &&
    ([other.kind, statement.kind].includes("signature") ||
      (other.kind === "interface" && statement.kind === "interface"));
  const mayChange = (other: Statement): boolean =>
    other.kind === "effect" &&
    other.uses.some(
      (use) => use.asValue && use.name === declared.name && declarationFor(use, other, block)?.declared === declared,
    );
  return block.statements.filter((other) => merges(other) || (withEffects && !declared.imported && mayChange(other)));
}

/** The block's own declaration of a name that one of its statements uses. A function may use one that comes below it. */
export function declarationFor(use: Name, user: Statement, block: Block): Declaration | undefined {
  const declares = (statement: Statement): Declared | undefined =>
    statement.declares.find((item) => sharesMeaning(item, use));
  const statement =
    block.statements.findLast((item) => item.start <= user.start && declares(item)) ?? block.statements.find(declares);
  const declared = statement && declares(statement);
  return declared && { block, statement, declared };
}

/** The suffix of each declaration. One that the example itself wants has none, and nor has one whose name is free. */
export function suffixesFor(
  loans: readonly Loan[],
  wanted: ReadonlySet<Declared>,
  taken: Iterable<string>,
): Map<Declared, string> {
  const inUse = new Set(taken);
  for (const { statement, targets } of loans) {
    for (const use of statement.uses) if (!targets.has(use)) inUse.add(use.name);
  }
  const suffixes = new Map<Declared, string>();
  for (const [, ofBlock] of groupBy(loans, ({ block }) => block)) {
    // The parts of one declaration share a name.
    const parts = new Map<string, Declared[]>();
    for (const { statement } of ofBlock) {
      const merges =
        statement.kind === "signature" ||
        statement.kind === "interface" ||
        parts.has(statement.declares[0]?.name ?? "");
      for (const item of statement.declares) {
        getOrCreate(parts, merges ? item.name : `${item.name} ${item.start}`, () => []).push(item);
      }
    }
    for (const group of parts.values()) {
      const keepsName = group.some((item) => wanted.has(item) || !inUse.has(item.name));
      const suffix = keepsName ? "" : suffixFor(FIRST_SUFFIX + suffixes.size);
      for (const item of group) suffixes.set(item, suffix);
      for (const { name } of group) inUse.add(name);
    }
  }
  return suffixes;
}

/** `loans` are in the order in which they are to run. */
export function borrowedCode(loans: readonly Loan[], suffixes: ReadonlyMap<Declared, string>): SuppliedCode[] {
  return Array.from(
    groupBy(loans, ({ block }) => block),
    ([{ source, code, language }, ofBlock]) => {
      const pieces = ofBlock.flatMap(({ statement, targets }) => {
        const names = [...statement.declares.map((item): [Name, Declared] => [item, item]), ...targets];
        const edits = names.flatMap(([name, declared]) => {
          const suffix = suffixes.get(declared);
          return suffix ? renaming(name, suffix) : [];
        });
        return statement.pieces.map((piece) => (typeof piece === "string" ? piece : edited(code, edits, piece)));
      });
      return { file: source.path, code: concat(...pieces), language };
    },
  );
}
