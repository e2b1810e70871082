import { dirname } from "node:path";
import {
  chainBefore,
  getOrCreate,
  isDocumentPath,
  mayImportBlocks,
  namesThatMayBeDeclared,
  SOURCE_FILE,
  wordsOf,
  type Document,
  type Example,
  type Extraction,
  type GitChange,
} from "@tskeptic/core";
import { affectsImport, type AffectedModules, type ChangeContext } from "./affected-modules.ts";
import { AffectedNames } from "./affected-names.ts";
import { examplesOnlyIn } from "./edited-examples.ts";
import type { PackageDocs } from "./package-docs.ts";
import { blocksOf, codeOf, readBlock, supportsOf, type Block, type Import, type Page } from "./page.ts";
import { sieveFor } from "./word-sieve.ts";

type Sieve = (text: string, page: Page) => boolean;

/** What an edit did to a page. */
interface PageEdit {
  /** Of the examples that are new or edited. */
  offsets: number[];
  /** The names that the page's examples may now borrow from each other in another way. */
  names: string[];
}

/** Finds the examples of one package that some changes can affect. No example is assembled, and few are parsed. */
export class AffectedExamples {
  /** The names that examples may borrow from affected ones on other pages. */
  readonly #lent = new Set<string>();
  /** Those that an edit has given to a variable, or taken from one. That casts doubt even on what the prelude gives. */
  readonly #redeclared = new Set<string>();
  readonly #edits = new Map<string, PageEdit>();
  readonly #docs: PackageDocs;
  readonly #names: AffectedNames;
  readonly #modules: AffectedModules;
  readonly #context: ChangeContext;

  /** Gives the offsets of the examples, by document. */
  static async in(docs: PackageDocs, modules: AffectedModules, context: ChangeContext): Promise<Map<string, number[]>> {
    return new AffectedExamples(docs, await AffectedNames.of(docs, modules, context), modules, context).#find();
  }

  private constructor(docs: PackageDocs, names: AffectedNames, modules: AffectedModules, context: ChangeContext) {
    this.#docs = docs;
    this.#names = names;
    this.#modules = modules;
    this.#context = context;
  }

  /** An affected example may be the one that a convention is borrowed from, so this goes on until no name is added. */
  async #find(): Promise<Map<string, number[]>> {
    const { pages, setups } = this.#docs;
    const { changes } = this.#context;
    await Promise.all([...changes.values()].map((change) => this.#readEdit(change)));
    const found = new Map<string, number[]>();
    for (let size = -1; size < this.#lent.size;) {
      size = this.#lent.size;
      const touched = await Promise.all(setups.map(({ file, block }) => this.#isTouched(block, file)));
      const affectsAll = touched.includes(true) || setups.some(({ file }) => changes.has(file));
      const mayBeTouched = this.#sieve();
      const search = async (page: Page): Promise<void> => {
        const { path } = page.document;
        const isWhole = affectsAll || this.#isWhollyAffected(page);
        if (!isWhole && !this.#edits.has(path) && !mayBeTouched(page.text, page)) return;
        found.set(path, await this.#search(page, isWhole, mayBeTouched));
      };
      await Promise.all([...pages.values()].map(search));
    }
    return found;
  }

  /** A test of a page's text, or of some of it. It is false only if `#isTouched` is false for all the code there. */
  #sieve(): Sieve {
    const { supplied, members, includesAll } = this.#names;
    const hasName = sieveFor([...supplied, ...members]);
    const hasLentName = sieveFor(this.#lent);
    // Most examples that have a word such as `result` declare it, and so do not borrow it.
    const mayBorrow = (code: string): boolean =>
      [...this.#lent].some((name) => code.includes(name) && !`\n${code}`.includes(`\nconst ${name} = `));
    const usesFiles = new Map<Page, boolean>();
    const mayUseFiles = (page: Page): boolean =>
      getOrCreate(usesFiles, page, () => this.#context.unfollowed.mayBeMadeIn(page));
    return (text, page) => {
      if (includesAll || page.imports.some((item) => this.#isAffected(item)) || hasName(text)) return true;
      if (hasLentName(text) && (text === page.text || mayBorrow(text))) return true;
      return mayUseFiles(page) || this.#names.mentionsNewOrLostExport(text);
    };
  }

  /** Gives the offsets of a page's affected examples, and notes the names that they lend. */
  async #search(page: Page, isWhole: boolean, mayBeTouched: Sieve): Promise<number[]> {
    const { document, folders } = page;
    const { context } = this.#docs;
    const extraction = await this.#extract(document);
    const isTouched = async (text: string, example?: Example): Promise<boolean> =>
      mayBeTouched(text, page) && this.#isTouched(await readBlock(text, folders, context, example), document.path);
    const supports = await supportsOf(document.path, extraction, context);
    const affectsAll = isWhole || (await Promise.all(supports.map((text) => isTouched(text)))).includes(true);
    const edit = this.#edits.get(document.path);
    const touched = await Promise.all(
      extraction.examples.map(async (item) => affectsAll || isTouched(codeOf(item), item)),
    );
    const isAffected = ({ offset }: Example, index: number): boolean =>
      touched[index] === true || edit?.offsets.includes(offset) === true;
    const affected = new Set(extraction.examples.filter(isAffected));
    if (affected.size === 0 && !edit) return [];

    const blocks = await blocksOf(extraction.examples, folders, context);
    spreadWithinPage(affected, blocks, edit?.names ?? []);
    for (const block of [...affected].flatMap((example) => blocks.get(example) ?? [])) {
      const imported = block.imports.flatMap((item) => (this.#isAffected(item) && item.local) || []);
      for (const name of [...imported, ...madeBy(block)]) this.#lent.add(name);
    }
    return [...affected].map(({ offset }) => offset);
  }

  #extract(document: Document): Promise<Extraction> {
    return this.#context.parsers.extract(document, this.#context.project.workspace);
  }

  #isWhollyAffected({ document: { path }, otherFiles }: Page): boolean {
    const isAffectedSource = SOURCE_FILE.test(path) && this.#modules.files.has(path);
    return isAffectedSource || otherFiles.some((file) => this.#context.changes.has(file));
  }

  #isAffected({ specifier, targets, names }: Import): boolean {
    const leadsToAffected = targets.some((file) => affectsImport(this.#modules.files.get(file), names));
    return leadsToAffected || this.#context.unfollowed.mayBeImportedAs(specifier, targets);
  }

  /** Whether some code in the document at `path` imports, names or reads anything that is affected. */
  async #isTouched(block: Block, path: string): Promise<boolean> {
    const { code, imports, free, outline } = block;
    const { supplied, members, includesAll } = this.#names;
    if (imports.some((item) => this.#isAffected(item)) || this.#names.mentionsNewOrLostExport(code.text)) return true;
    // A function or a class that is declared may be a signature, which is compared with the export of its name.
    if (variablesOf(block).some((name) => supplied.has(name))) return true;

    const undefinedNames = [...free].filter((name) => !(name in globalThis) && name !== "assert");
    const mayBeFragment = outline.isPartial === true || undefinedNames.length > 0;
    // A lone letter, such as `_`, may stand for an entry point.
    const mayNameModule = undefinedNames.some((name) => name.length === 1);
    const isAffectedWord = (word: string): boolean => members.has(word) || (mayNameModule && supplied.has(word));
    if (mayBeFragment && members.size + supplied.size > 0 && [...wordsOf(code.text)].some(isAffectedWord)) return true;

    const providers = (): string[] => this.#docs.providers.of(path).map(({ file }) => file);
    for (const name of free) {
      const isSupplied = supplied.has(name) || (includesAll && undefinedNames.includes(name));
      if (!isSupplied && !this.#lent.has(name)) continue;
      // An example in source takes its own file's exports first, and borrows only what the prelude does not give.
      if (SOURCE_FILE.test(path) && (await this.#isExported(name, [path]))) continue;
      if (isSupplied || this.#redeclared.has(name) || !(await this.#isExported(name, providers()))) return true;
    }
    return this.#context.unfollowed.areMadeBy(code);
  }

  async #isExported(name: string, files: readonly string[]): Promise<boolean> {
    for (const file of files) if ((await this.#names.exportsOf(file)).has(name)) return true;
    return false;
  }

  /** Compares a document with its old text. What an edited example declares, or did, bears on every convention of that name. */
  async #readEdit({ path, kind, oldText = "" }: GitChange): Promise<void> {
    const { context, documents } = this.#docs;
    if (!(kind === "deleted" ? isDocumentPath(path) : documents.has(path))) return;
    const versions = [{ path, text: oldText }, documents.get(path) ?? { path, text: "" }] as const;
    const [before, now] = await Promise.all([this.#extract(versions[0]), this.#extract(versions[1])]);
    const added = examplesOnlyIn(now, before);
    const removed = examplesOnlyIn(before, now);
    // An example that has only moved may have been the nearest that declared a name.
    const orderOf = ({ examples }: Extraction): string => JSON.stringify(examples.map(({ code }) => code.text));
    if (added.length === 0 && orderOf(before) === orderOf(now)) return;

    const blocks = await blocksOf([...before.examples, ...now.examples], [dirname(path)], context);
    const taught = new Set(versions.flatMap((document) => [...namesThatMayBeDeclared(document)]));
    for (const { code, outline, imports } of [...added, ...removed].flatMap((example) => blocks.get(example) ?? [])) {
      const isFree = (word: string): boolean => !outline.isPartial && outline.free.some(({ name }) => name === word);
      const isImport = (word: string): boolean => imports.some(({ local }) => local === word);
      const words = [...wordsOf(code.text)].filter((word) => taught.has(word) && !isFree(word));
      for (const word of words) this.#lent.add(word);
      for (const word of words) if (!isImport(word)) this.#redeclared.add(word);
    }
    this.#edits.set(path, {
      offsets: added.map(({ offset }) => offset),
      names: [...blocks.values()].flatMap(declaredBy),
    });
  }
}

/** Adds the examples that continue an affected one, may import it as a file, or may borrow a name from it. */
function spreadWithinPage(affected: Set<Example>, blocks: ReadonlyMap<Example, Block>, editedNames: string[]): void {
  const examples = [...blocks.keys()];
  for (let size = -1; size < affected.size;) {
    size = affected.size;
    const lenders = [...affected].flatMap((example) => blocks.get(example) ?? []);
    const lent = new Set([...editedNames, ...lenders.flatMap(declaredBy)]);
    let followsAffectedFile = false;
    const hasAffectedTitle = [...affected].some(({ fileName }) => fileName !== undefined);
    for (const [example, { free }] of blocks) {
      const continues = example.attributes.continues && chainBefore(example, examples).some((it) => affected.has(it));
      const importsAffected = followsAffectedFile || (hasAffectedTitle && mayImportBlocks(example));
      if (importsAffected || continues || [...free].some((name) => lent.has(name))) affected.add(example);
      if (affected.has(example) && example.attributes.file) followsAffectedFile = true;
    }
  }
}

function declaredBy({ outline, free }: Block): string[] {
  return outline.isPartial ? [...free] : outline.declared;
}

/** The top-level names of a block that are no imports. */
function variablesOf({ outline }: Block): string[] {
  const imported = outline.imports.flatMap(({ bindings }) => bindings.map(({ local }) => local));
  return outline.declared.filter((name) => !imported.includes(name));
}

/** The variables that other pages may borrow: only those that a call makes, on one line, can be a convention. */
function madeBy(block: Block): string[] {
  const calls = block.code.text.split("\n").filter((line) => line.includes("=") && line.includes(")"));
  const words = wordsOf(calls.map((line) => line.slice(0, line.indexOf("="))).join());
  return variablesOf(block).filter((name) => words.has(name));
}
