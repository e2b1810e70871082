// The second stage of a second reading: gives an example's free names what they mean, with all that that needs.
import { isRootAlias } from "../../assemble/named-blocks.ts";
import { getOrCreate, groupBy } from "../../base/collections.ts";
import type { Edit } from "../../base/text/edit.ts";
import { concat } from "../../base/text/excerpt.ts";
import { wordsOf } from "../../base/text/words.ts";
import {
  blockOf,
  nameAt,
  renaming,
  type Block,
  type Declared,
  type Name,
  type Statement,
} from "../../docs-index/block.ts";
import type { Declaration } from "../../docs-index/docs-index.ts";
import { isIgnored } from "../../model/attributes.ts";
import { isJavaScript } from "../../model/language.ts";
import { suffixFor } from "../../model/suffix.ts";
import { sharesMeaning, type Analysis } from "../../outline/analysis.ts";
import { firstError } from "../../syntax/parse.ts";
import type { Draft, Guess, Reader } from "../draft.ts";
import { isEverydayGlobal } from "./host-globals.ts";
import { borrowedCode, companionsOf, declarationFor, suffixesFor, type Loan } from "./loans.ts";
import { meaningOf, type Choice } from "./meaning.ts";
import { slipsIn } from "./slips.ts";
import { useOfAll, type Use } from "./supply.ts";

/** Every block of a chain would otherwise repeat all those before it, which takes quadratic time. */
const LONGEST_CHAIN = 24;

const AUGMENTATIONS = ["declare module", "declare global"];

interface Borrowing extends Loan {
  withEffects: boolean;
  /** Through how many blocks the example comes to need it. */
  depth: number;
}

/** Returns the edits to the example's own code. */
export async function bind(draft: Draft, analysis: Analysis, reader: Reader): Promise<Edit[]> {
  const own = blockOf(reader.source, draft.code, draft.language, analysis);
  const names = analysis.free.filter(({ name }) => !isMadeUp(name)).map((use) => nameAt(use, analysis));
  const binder = new Binder(own, draft, reader);
  const unbound: Use[] = [];
  for (const use of Array.from(groupBy(names, ({ name }) => name).values(), useOfAll)) {
    if (!(await binder.bindOwn(use))) unbound.push(use);
  }
  await binder.finish();
  const { placeholders = [] } = reader.source.example.attributes;
  draft.slips = (await slipsIn(analysis, unbound, reader)).filter(({ name }) => !placeholders.includes(name));
  draft.augmented = AUGMENTATIONS.flatMap((words) => reader.index.blocksWith(words, reader.source)).flatMap(
    ({ augments }) => augments,
  );
  draft.guesses.push(...ofAnotherLibrary(names, analysis, reader), ...throughAlias(own, reader));
  return names.filter(({ name }) => binder.hidden.has(name)).map((name) => renaming(name, suffixFor(0)));
}

/** In a comparison, a comment that is just the library's name says where its own code begins. */
function ofAnotherLibrary(names: readonly Name[], { comments, code }: Analysis, { api }: Reader): Guess[] {
  const label = comments.find(
    ({ start, end }) =>
      code
        .slice(start + 2, end)
        .trim()
        .toLowerCase() === api.subject.name,
  );
  const hint = `This stands above the comment that names ${api.subject.name}, so it may be another library's.`;
  return names.filter(({ end }) => label && end < label.start).map(({ name }) => ({ name, about: "name", hint }));
}

/** On a page, `~/utils` stands for a file of the reader's, though the docs site may have one by that name too. */
function throughAlias({ statements }: Block, { source }: Reader): Guess[] {
  const declared = source.example.symbol ? [] : statements.flatMap(({ declares }) => declares);
  return declared.flatMap(({ name, imported }) => {
    if (!imported || !isRootAlias(imported.specifier)) return [];
    return {
      name,
      about: "name",
      hint: `"${imported.specifier}" was taken for this project's file, and not the reader's.`,
    };
  });
}

/** Our own names begin with `__`, and so do a bundler's constants. */
function isMadeUp(name: string): boolean {
  return name.startsWith("__");
}

class Binder {
  /** The placeholders that the prelude or a browser has, as it has `name` and `event`. A suffix makes them undefined. */
  readonly hidden: Set<string> = new Set();
  readonly #own: Block;
  readonly #draft: Draft;
  readonly #reader: Reader;
  readonly #loans = new Map<Statement, Borrowing>();
  /** The declarations that the example itself refers to. */
  readonly #wanted = new Set<Declared>();
  /** By name, the code that we write. */
  readonly #written = new Map<string, string>();
  readonly #guesses: (Guess & { declared?: Declared | undefined })[] = [];
  readonly #fitting = new Map<Block, boolean>();

  constructor(own: Block, draft: Draft, reader: Reader) {
    this.#own = own;
    this.#draft = draft;
    this.#reader = reader;
  }

  /** Returns whether anything gives the name a meaning. */
  async bindOwn(use: Use): Promise<boolean> {
    const choice = await this.#choose(use, this.#own);
    const { supply, isGiven, hidesPrelude = false } = choice;
    const declared = this.#take(use, choice, 1);
    if (declared) this.#wanted.add(declared);
    if (supply) this.#draft.assumed.push({ kind: supply.kind, name: use.name });
    this.#draft.rebinds ||= hidesPrelude || (isGiven && supply !== undefined);
    const isBound = isGiven || supply !== undefined;
    if (!isBound && (hidesPrelude || isEverydayGlobal(use.name))) this.hidden.add(use.name);
    return isBound;
  }

  /** Finds all that the borrowed statements need, and adds them to the draft. */
  async finish(): Promise<void> {
    const { source, given } = this.#reader;
    const draft = this.#draft;
    // The map grows as it is walked.
    for (const loan of this.#loans.values()) await this.#bindBorrowed(loan);
    const isOnOwnPage = ({ block }: Loan): number => Number(block.source.path === source.path);
    const loans = [...this.#loans.values()].sort(
      (a, b) =>
        isOnOwnPage(a) - isOnOwnPage(b) ||
        a.block.source.example.offset - b.block.source.example.offset ||
        a.statement.start - b.statement.start,
    );
    const suffixes = suffixesFor(loans, this.#wanted, [...wordsOf(draft.code.text), ...given.byCode]);
    const written = [...this.#written.values()].map((code) => ({
      file: source.path,
      code: concat(code),
      language: "ts" as const,
    }));
    draft.supplied = [...written, ...borrowedCode(loans, suffixes)];
    draft.guesses = this.#guesses.map(({ declared, name, ...guess }) => ({
      ...guess,
      name: name + ((declared && suffixes.get(declared)) ?? ""),
    }));
    draft.runnable &&= loans.every(mayRun);
    draft.mixesModules ||= loans.some(({ statement }) => statement.uses.some(({ name }) => name === "require"));
  }

  async #bindBorrowed({ block, statement, targets, withEffects, depth }: Borrowing): Promise<void> {
    for (const uses of groupBy(statement.uses, ({ name, asValue }) => `${name} ${String(asValue)}`).values()) {
      const local = declarationFor(uses[0], statement, block);
      const declared = local ? this.#borrow(local, withEffects, depth) : await this.#bindFree(uses, block, depth + 1);
      if (declared) for (const use of uses) targets.set(use, declared);
    }
  }

  async #bindFree(uses: [Name, ...Name[]], block: Block, depth: number): Promise<Declared | undefined> {
    const use = useOfAll(uses);
    if (isMadeUp(use.name)) return undefined;
    const choice = await this.#choose(use, block);
    if (depth > LONGEST_CHAIN && choice.supply?.kind === "context" && !(await this.#statesResults())) return undefined;
    const isOwn = this.#own.statements.some(({ declares }) => declares.some((item) => sharesMeaning(item, use)));
    // What we would write has the name itself, and would clash with the example's.
    return isOwn && choice.supply && "code" in choice.supply ? undefined : this.#take(use, choice, depth);
  }

  async #statesResults(): Promise<boolean> {
    const { stated } = await this.#reader.outline(this.#draft.code.text, this.#draft.language);
    return stated.length > 0;
  }

  async #choose(use: Use, block: Block): Promise<Choice> {
    const choice = await meaningOf(use, block, this.#reader);
    const { supply, isGiven } = choice;
    const fits = !supply || "code" in supply || this.#parsesWithOwn(supply.declaration.block);
    return fits ? choice : { isGiven };
  }

  #take({ name }: Use, { supply, guess }: Choice, depth: number): Declared | undefined {
    const declared =
      supply && "declaration" in supply
        ? this.#borrow(supply.declaration, supply.kind === "context", depth)
        : undefined;
    if (supply && "code" in supply) {
      this.#written.set(name, supply.code);
      this.#draft.runnable &&= supply.hasValue;
    }
    if (guess) this.#guesses.push({ ...guess, name, declared });
    return declared;
  }

  #borrow(declaration: Declaration, withEffects: boolean, depth: number): Declared {
    const { block } = declaration;
    for (const statement of [declaration.statement, ...companionsOf(declaration, withEffects)]) {
      getOrCreate(this.#loans, statement, () => ({ block, statement, targets: new Map(), withEffects, depth }));
    }
    return declaration.declared;
  }

  /** With JSX in the module, `<T>(x: T) => x` and the like no longer parse. */
  #parsesWithOwn(lender: Block): boolean {
    const blocks = [lender, this.#own];
    const hasJsx = ({ language }: Block): boolean => language.endsWith("x");
    if (hasJsx(lender) === hasJsx(this.#own) || blocks.every(({ language }) => isJavaScript(language))) return true;
    return getOrCreate(this.#fitting, lender, () => blocks.every(({ code }) => !firstError(code.text, "tsx")));
  }
}

/** Code that its author keeps from running is not run for another example either, and nor is code with parts left out. */
function mayRun({ block, statement }: Loan): boolean {
  const { attributes } = block.source.example;
  const isKept = attributes.noRun || attributes.shouldThrow || isIgnored(attributes);
  return !isKept && statement.kind !== "partial" && statement.kind !== "signature";
}
