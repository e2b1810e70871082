import { dirname, sep } from "node:path";
import { getOrCreate, oncePer } from "../base/collections.ts";
import { docCommentsIn, wordsOf } from "../base/text/words.ts";
import { SOURCE_FILE, type Document } from "../model/document.ts";
import type { Extraction, Source } from "../model/example.ts";
import type { Block, Declared, Statement } from "./block.ts";

/** A place where the docs declare or import a name, at the top level of an example. */
export interface Declaration {
  block: Block;
  statement: Statement;
  declared: Declared;
}

/** How the pages near one declare a name. */
export interface Precedents {
  declarations: Declaration[];
  /** How many examples have it as a parameter or an inner variable. */
  locals: number;
}

export interface IndexSources {
  /** The documents that conventions are learned from. */
  documents: readonly Document[];
  extract: (document: Document) => Promise<Extraction>;
  /** `undefined` for an example that cannot be made to parse. */
  read: (source: Source) => Block | undefined;
  isAboutPast: (source: Source) => boolean;
}

/** Enough declarations of a name to tell a convention by, and the most pages that are parsed to find them. */
const ENOUGH_PRECEDENTS = 8;
const MOST_PAGES = 16;

/** Only tells which pages are worth parsing for a name. It matches every import and variable, and some prose. */
const MAY_DECLARE = /(?<=\b(?:const|let|var) )[\w$]+|(?<=\bimport\s)[\w$\s,*{}]+?(?=\sfrom\b)/g;
const KEYWORD = /\b(?:type|as)\b/g;

/** An editor has the index made anew after each edit, from documents of which all but one are the same. */
const namesOf = oncePer((document: Document) => [...namesThatMayBeDeclared(document)]);

/** What a package's examples declare and import. A page or an example is parsed when a question first concerns it. */
export class DocsIndex {
  readonly #sources: IndexSources;
  readonly #blocks = new Map<string, Block | undefined>();
  readonly #extractions = new Map<Document, Promise<Extraction>>();
  readonly #onPages = new Map<string, Block[]>();
  readonly #declarations = new Map<string, Declaration[]>();
  readonly #precedents = new Map<string, Promise<Precedents>>();
  #candidates: Map<string, Document[]> | undefined;

  constructor(sources: IndexSources) {
    this.#sources = sources;
  }

  /** The examples of a page that declare or use a name, in order. One that is meant not to compile teaches nothing. */
  blocksWith(name: string, { path, extraction }: Pick<Source, "path" | "extraction">): Block[] {
    return getOrCreate(this.#onPages, `${path}\0${name}`, () => {
      const examples = extraction.examples.filter(
        ({ code, attributes, invalid }) => !attributes.compileFail && !invalid && code.text.includes(name),
      );
      return examples.flatMap((example) => this.#blockOf({ path, extraction, example }) ?? []);
    });
  }

  declarationsOn(page: Pick<Source, "path" | "extraction">, name: string): Declaration[] {
    return getOrCreate(this.#declarations, `${page.path}\0${name}`, () =>
      this.blocksWith(name, page).flatMap((block) => declarationsIn(block, name)),
    );
  }

  /** Pages about the past set no precedent, and copies and translations of one example count once. */
  precedentsNear(path: string, name: string): Promise<Precedents> {
    const folder = dirname(path);
    return getOrCreate(this.#precedents, `${folder}\0${name}`, async () => {
      const distinct = new Map<string, Block>();
      for (const document of nearestFirst(this.#pagesThatMayDeclare(name), folder).slice(0, MOST_PAGES)) {
        const extraction = await getOrCreate(this.#extractions, document, this.#sources.extract);
        const blocks = this.blocksWith(name, { path: document.path, extraction }).filter(
          (block) => block.locals.has(name) || declarationsIn(block, name).length > 0,
        );
        for (const block of blocks.filter(({ source }) => !this.#sources.isAboutPast(source))) {
          getOrCreate(distinct, gistOf(block), () => block);
        }
        if (distinct.size >= ENOUGH_PRECEDENTS) break;
      }
      const blocks = [...distinct.values()];
      return {
        declarations: blocks.flatMap((block) => declarationsIn(block, name)),
        locals: blocks.filter(({ locals }) => locals.has(name)).length,
      };
    });
  }

  #blockOf(source: Source): Block | undefined {
    return getOrCreate(this.#blocks, `${source.path}\0${source.example.offset}`, () => this.#sources.read(source));
  }

  #pagesThatMayDeclare(name: string): Document[] {
    if (!this.#candidates) {
      this.#candidates = new Map();
      for (const document of this.#sources.documents) {
        for (const word of namesOf(document)) {
          getOrCreate(this.#candidates, word, () => []).push(document);
        }
      }
    }
    return this.#candidates.get(name) ?? [];
  }
}

/** Every name that a document's examples may teach to other pages, and other words too. */
export function namesThatMayBeDeclared({ path, text }: Document): Set<string> {
  const prose = SOURCE_FILE.test(path) ? docCommentsIn(text).join("\n") : text;
  return wordsOf(prose.match(MAY_DECLARE)?.join(" ").replace(KEYWORD, "") ?? "");
}

function declarationsIn(block: Block, name: string): Declaration[] {
  return block.statements.flatMap((statement) =>
    statement.declares.filter((declared) => declared.name === name).map((declared) => ({ block, statement, declared })),
  );
}

/** An example's statements without what a translator changes: the comments, and the words in strings. */
function gistOf({ code, statements }: Block): string {
  const text = statements.map(({ start, end }) => code.text.slice(start, end)).join();
  return text.replace(/\/\/.*|\s|[^ -~]/g, "");
}

function nearestFirst(documents: readonly Document[], folder: string): Document[] {
  const parts = folder.split(sep);
  const sharedFolders = ({ path }: Document): number => {
    const own = dirname(path).split(sep);
    const differing = parts.findIndex((part, index) => part !== own[index]);
    return differing < 0 ? parts.length : differing;
  };
  const ranked = documents.map((document) => ({ document, shared: sharedFolders(document) }));
  return ranked.sort((a, b) => b.shared - a.shared).map(({ document }) => document);
}
