import { basename } from "node:path";
import {
  chainBefore,
  emptyExtraction,
  SOURCE_FILE,
  specifiersIn,
  templateFilesOf,
  wordsOf,
  type Example,
  type Extraction,
  type Outline,
} from "@tskeptic/core";
import { mayRead } from "../impact/dependency-graph.ts";
import { importsAffectedExport } from "../impact/imports.ts";
import { AffectedNames, referencesIn, type ChangeContext } from "./affected-names.ts";
import { editedExamples } from "./edited-examples.ts";
import type { MovedFiles } from "./moved-files.ts";
import type { Code, PackageDocs, Page } from "./package-docs.ts";

const DECLARATION = /(?<=\b(?:const|let|var|function\*?|class|interface|type|enum|namespace) )[\w$]+/g;
const VARIABLE = /(?<=^(?:const|let|var) )[\w$]+(?= = )/gm;
/** Only a top-level variable that a call or `new` makes, on one line, can be a convention. */
const CONSTRUCTION = /^(?:export )?(?:const|let|var) .*\)/;
/** Not the comment of a directive, nor one in which twoslash or a stated type may name an export. */
const LINE_COMMENT = /(?<=^|\s)\/\/ (?![@^$]).*/gm;

/** An example, and the names in it. */
interface Block {
  example: Example;
  /** Its text without comments, and then the free names, which include those in its stated results. */
  code: string;
  /** What it may lend to other examples. */
  declared: string[];
  /** What it may borrow from them. */
  borrowed: string[];
  /** Whether it leaves a name undefined that only an entry point can give it. */
  needsEntryPoint: boolean;
  /** The names that it imports or gives a value itself, or gets from its own source file. */
  bound: Set<string>;
  /** Unknown if it does not parse. */
  free: Set<string> | undefined;
}

/**
 * Finds the examples of one package that some changes can affect. No example is assembled: each test is made first of a
 * document's whole text, and only the documents that pass it are parsed.
 */
export class AffectedExamples {
  /** The affected names that only other examples give. They matter only where they are free. */
  readonly #lent = new Set<string>();
  /** By document, the offsets of the examples. */
  readonly #found = new Map<string, Set<number>>();
  readonly #docs: PackageDocs;
  readonly #names: AffectedNames;
  readonly #moved: MovedFiles;
  readonly #context: ChangeContext;

  static async in(docs: PackageDocs, moved: MovedFiles, context: ChangeContext): Promise<Map<string, Set<number>>> {
    return new AffectedExamples(docs, await AffectedNames.of(docs, context), moved, context).#find();
  }

  private constructor(docs: PackageDocs, names: AffectedNames, moved: MovedFiles, context: ChangeContext) {
    this.#docs = docs;
    this.#names = names;
    this.#moved = moved;
    this.#context = context;
  }

  /** An affected example may be the one that a convention is borrowed from, so this goes on until no name is added. */
  async #find(): Promise<Map<string, Set<number>>> {
    const { pages, setups } = this.#docs;
    const { changes } = this.#context;
    for (let hasGrown = true; hasGrown;) {
      const touched = await Promise.all(setups.map((setup) => this.#supportIsTouched(setup)));
      const affectsAll = touched.includes(true) || setups.some(({ file }) => changes.has(file));
      const suspects = pages.filter((page) => affectsAll || this.#mayBeAffected(page));
      const lent = await Promise.all(suspects.map((page) => this.#search(page, affectsAll)));
      const added = lent.flat().filter((name) => this.#names.add(name));
      for (const name of added) this.#lent.add(name);
      hasGrown = added.length > 0;
    }
    return this.#found;
  }

  #mayBeAffected(page: Page): boolean {
    const isEdited = this.#context.changes.has(page.document.path);
    return isEdited || this.#names.includesAll || this.#isWhollyAffected(page) || this.#isTouched(page);
  }

  #isWhollyAffected({ document: { path }, includedFiles }: Page): boolean {
    const { changes, impact } = this.#context;
    const isAffectedSource = SOURCE_FILE.test(path) && impact.files.has(path);
    return isAffectedSource || [...includedFiles, ...templateFilesOf(path)].some((file) => changes.has(file));
  }

  /** Whether some code imports, names or reads anything that is affected. */
  #isTouched(code: Code, bound?: ReadonlySet<string>): boolean {
    return this.#importsOrReads(code) || this.#names.occurIn(code.text, bound);
  }

  #importsOrReads(code: Code): boolean {
    if (importsAffectedExport(this.#docs.importsOf(code), this.#context.impact)) return true;
    return this.#moved.redirects(code) || this.#readsChangedFile(code.text);
  }

  /** A source file counts too, since an example may start it as a process or a thread. */
  #readsChangedFile(text: string): boolean {
    const named = [...this.#context.changes.keys()].filter((path) => mayRead(text, [path]));
    return named.some((path) => {
      const name = basename(path);
      const imports = specifiersIn(text).filter((specifier) => specifier.includes(name));
      return text.split(name).length - 1 > imports.length;
    });
  }

  async #supportIsTouched(code: Code): Promise<boolean> {
    if (code.text.trim() === "") return false;
    const outline = await this.#context.parsers.outline(code.text, "ts", false);
    const bound = importedNames(outline);
    return this.#isTouched(code, bound) || (this.#names.includesAll && needsEntryPoint(outline, bound));
  }

  /** Records a page's affected examples. Returns the names that other pages may borrow from them. */
  async #search(page: Page, affectsAll: boolean): Promise<string[]> {
    const { path } = page.document;
    const extraction = await this.#docs.extract(page.document);
    const blocks = await this.#blocksOf(page, extraction);
    const support = [...extraction.setups, ...extraction.templates].map(({ code }) => code.text);
    const touched = await Promise.all(
      [...support, page.templates].map((text) => this.#supportIsTouched({ text, folders: page.folders })),
    );
    const isWhole = affectsAll || this.#isWhollyAffected(page) || touched.includes(true);
    const edits = await this.#editsTo(page, extraction, blocks);

    const affected = new Set(
      blocks.filter((block) => isWhole || edits.examples.includes(block.example) || this.#isAffected(block, page)),
    );
    spreadWithinPage(affected, blocks, edits.names);
    this.#found.set(path, new Set([...affected].map(({ example }) => example.offset)));
    const lent = await Promise.all([...affected].map(({ example }) => this.#namesLentBy(example, page)));
    return lent.flat();
  }

  /** The names that other pages may borrow from an affected example, and that may now mean something else. */
  async #namesLentBy(example: Example, { folders }: Page): Promise<string[]> {
    const text = codeOf(example);
    const { imports, statements } = await this.#context.parsers.outline(text, example.language, false);
    const imported = imports.flatMap(({ specifier, bindings }) =>
      bindings.filter((binding) => {
        const clause = binding.imported === "*" ? "* as all" : `{ ${binding.imported} }`;
        const statement = { text: `import ${clause} from ${JSON.stringify(specifier)}`, folders };
        return importsAffectedExport(this.#docs.importsOf(statement), this.#context.impact);
      }),
    );
    const lines = statements.length > 0 ? statements.map(({ start, end }) => text.slice(start, end)) : text.split("\n");
    const patterns = lines
      .filter((line) => CONSTRUCTION.test(line))
      .map((line) => line.replace(/=[^]*/, "").replace(/^([^{[]*):[^]*/, "$1"));
    const made = [...wordsOf(patterns.join(" ").replace(/\b(?:export|const|let|var) /g, ""))];
    return [...imported.map(({ local }) => local), ...made];
  }

  #isAffected({ example, code, bound, free, needsEntryPoint }: Block, { folders }: Page): boolean {
    if (this.#names.includesAll && needsEntryPoint) return true;
    // A comment may refer to a file, or state a type that is imported.
    const whole = { text: codeOf(example), folders };
    const unused = [...this.#lent].filter((name) => free?.has(name) === false);
    return this.#importsOrReads(whole) || this.#names.occurIn(code, new Set([...bound, ...unused]));
  }

  /** The edited examples, and the names that the page may now lend in another way. */
  async #editsTo(page: Page, now: Extraction, blocks: Block[]): Promise<{ examples: Example[]; names: string[] }> {
    const { path } = page.document;
    const change = this.#context.changes.get(path);
    if (!change) return { examples: [], names: [] };
    const { oldText } = change;
    const before = oldText === undefined ? emptyExtraction() : await this.#docs.extract({ path, text: oldText });
    const examples = editedExamples(path, before, now);
    // An example that is removed or moved may have been the nearest that declared a name.
    const sequenceOf = (extraction: Extraction): string =>
      JSON.stringify(extraction.examples.map(({ code, title, symbol }) => [code.text, title, symbol]));
    if (examples.length === 0 && sequenceOf(before) === sequenceOf(now)) return { examples, names: [] };
    const all = [...blocks, ...(await this.#blocksOf(page, before))];
    return { examples, names: all.flatMap(({ declared }) => declared) };
  }

  async #blocksOf({ document }: Page, { examples }: Extraction): Promise<Block[]> {
    const { parsers } = this.#context;
    const facts = SOURCE_FILE.test(document.path) && examples.length > 0 ? await parsers.facts(document) : undefined;
    const ownExports = (facts?.exports ?? []).map(({ name }) => name);
    const { bareValues = false, evaluateValues = false } = this.#docs.environment.pkg.settings;
    const blockOf = async (example: Example): Promise<Block> => {
      const text = codeOf(example);
      const evaluates = example.attributes.evaluateValues ?? evaluateValues;
      const outline = await parsers.outline(text, example.language, bareValues, evaluates);
      const bound = new Set([
        ...importedNames(outline),
        ...ownExports,
        ...(text.match(VARIABLE) ?? []).filter((name) => outline.declared.includes(name)),
      ]);
      const declared = isParsed(outline) ? [...outline.declared, ...(text.match(DECLARATION) ?? [])] : wordsOf(text);
      const code = [
        isParsed(outline) ? text.replace(LINE_COMMENT, "") : text,
        ...outline.free.map(({ name }) => name),
      ].join(";\n");
      return {
        example,
        code,
        declared: [...declared],
        borrowed: [...referencesIn(code)].filter((name) => !outline.declared.includes(name)),
        needsEntryPoint: needsEntryPoint(outline, bound),
        bound,
        free: isParsed(outline) ? new Set(outline.free.map(({ name }) => name)) : undefined,
      };
    };
    return Promise.all(examples.map(blockOf));
  }
}

/** Adds the examples that continue an affected one, may import it as a file, or may borrow a name from it. */
function spreadWithinPage(affected: Set<Block>, blocks: readonly Block[], editedNames: readonly string[]): void {
  const examples = blocks.map(({ example }) => example);
  for (let size = -1; size < affected.size;) {
    size = affected.size;
    const lent = new Set([...editedNames, ...[...affected].flatMap(({ declared }) => declared)]);
    const lenders = new Set([...affected].map(({ example }) => example));
    let followsAffectedFile = false;
    for (const block of blocks) {
      const { example, borrowed } = block;
      const continues = example.attributes.continues && chainBefore(example, examples).some((it) => lenders.has(it));
      if (followsAffectedFile || continues || borrowed.some((name) => lent.has(name))) affected.add(block);
      if (affected.has(block) && example.attributes.file) followsAffectedFile = true;
    }
  }
}

function codeOf({ code, twoslash, region }: Example): string {
  const effects = (region?.effects ?? []).map((effect) => `{ ${effect.code} }`);
  return [...(twoslash?.files ?? []).map((file) => file.code.text), ...effects, code.text].join("\n");
}

function isParsed({ statements }: Outline): boolean {
  return statements.length > 0;
}

function importedNames({ imports }: Outline): Set<string> {
  return new Set(imports.flatMap(({ bindings }) => bindings.map(({ local }) => local)));
}

function needsEntryPoint(outline: Outline, bound: ReadonlySet<string>): boolean {
  const isGiven = (name: string): boolean => bound.has(name) || name in globalThis || name === "assert";
  return !isParsed(outline) || !outline.free.every(({ name }) => isGiven(name));
}
