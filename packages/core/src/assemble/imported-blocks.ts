import { basename } from "node:path";
import { CODE_EXTENSION } from "../base/files/probe-file.ts";
import { includedFileAt, rangeIn } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import { wordsOf } from "../base/text/words.ts";
import { suppresses, type Example, type Source } from "../model/example.ts";
import { EMPTY_OUTLINE, type Import, type Outline } from "../model/outline.ts";
import type { BlockImport, Location } from "../model/unit.ts";
import { gather, type LayoutSources } from "./gather.ts";
import type { Layout, Part } from "./layout.ts";
import { blocksMeantBy, isLocal, namedBlocksAround, type NamedBlock } from "./named-blocks.ts";
import { exportsAsCommonJs, freeNames, languageOf } from "./needs.ts";

/** A named block, as a module of the Unit that imports it. */
export interface ImportedBlock {
  block: NamedBlock;
  path: string;
  layout: Layout;
  via: BlockImport;
}

export interface BlockSources extends LayoutSources {
  /** Whether an import leads to a file on disk. */
  resolves: (specifier: string, importer: string) => boolean;
}

type Specifier = Outline["specifiers"][number];

const MISSING_MODULE = "TS2307";

/** Finds the named blocks that an example imports, and those that they import. */
export class ImportedBlocks {
  readonly blocks: ImportedBlock[] = [];
  readonly #source: Source;
  readonly #sources: BlockSources;
  /** The path of the example's own module. */
  readonly #main: string;
  /** Whether a specifier means a `file=` block or a twoslash file. */
  readonly #isVirtual: (specifier: string) => boolean;
  readonly #targets = new Map<Part, Map<string, string>>();

  constructor(source: Source, sources: BlockSources, main: string, isVirtual: (specifier: string) => boolean) {
    this.#source = source;
    this.#sources = sources;
    this.#main = main;
    this.#isVirtual = isVirtual;
  }

  async follow({ body }: Layout): Promise<void> {
    const { example } = this.#source;
    if (expectsMissingModule(example)) return;
    await this.#followImports(body, example.fileName, undefined);
    // The list grows as each block's own imports are found.
    for (const { layout, block, via } of this.blocks) await this.#followImports(layout.body, block.name, via);
  }

  /** The module that a Part's import leads to, if that is a named block. */
  targetOf(part: Part, specifier: string): string | undefined {
    return this.#targets.get(part)?.get(specifier);
  }

  async #followImports(parts: readonly Part[], importer: string | undefined, via?: BlockImport): Promise<void> {
    for (const part of parts.filter(({ file }) => file === this.#source.path)) {
      const targets = new Map<string, string>();
      this.#targets.set(part, targets);
      for (const specifier of part.outline.specifiers) {
        const target = await this.#moduleFor(specifier, part, importer, via);
        if (target !== undefined) targets.set(specifier.value, target);
      }
    }
  }

  /** A title is only a label, so an import that leads to any other file keeps its meaning. */
  async #moduleFor(
    specifier: Specifier,
    part: Part,
    importer: string | undefined,
    via: BlockImport | undefined,
  ): Promise<string | undefined> {
    const { example, extraction } = this.#source;
    const { value, start } = specifier;
    if (!isLocal(value) || this.#isVirtual(value)) return undefined;
    const candidates = blocksMeantBy(value, importer, namedBlocksAround(example, extraction));
    if (candidates.length === 0) return undefined;
    if (this.#sources.resolves(value, includedFileAt(part.code, start) ?? this.#main)) return undefined;

    // A Unit has one version of each file, and the example is the version of its own.
    if (candidates.some((block) => block.example === example)) return this.#main;
    const known = this.blocks.find(({ block }) => candidates.includes(block));
    if (known) return known.path;
    const chosen = await this.#choose(candidates, bindingsOf(part, value));
    if (!chosen) return undefined;
    const { block, layout } = chosen;
    const path = this.#pathFor(block, layout);
    this.blocks.push({ block, layout, path, via: via ?? importAt(specifier, part) });
    return path;
  }

  /** A page may show a file in several parts, of which the first that declares all the imported names is taken. */
  async #choose(
    candidates: readonly NamedBlock[],
    bindings: readonly { imported: string }[],
  ): Promise<{ block: NamedBlock; layout: Layout } | undefined> {
    const names = bindings.map(({ imported }) => imported).filter((name) => /^(?!default$)[^*=]/.test(name));
    for (const block of candidates) {
      const words = wordsOf(block.code.text);
      const hasExports = !block.example || words.has("export") || words.has("exports");
      const layout = hasExports || bindings.length === 0 ? await this.#layoutOf(block) : undefined;
      if (!layout) continue;
      const declared = layout.body.flatMap(({ outline }) => outline.declared);
      if (candidates.length === 1 || names.every((name) => declared.includes(name))) return { block, layout };
    }
    return undefined;
  }

  /** `undefined` for a block that does not parse, since its syntax errors would hide the importer's type errors. */
  async #layoutOf({ example, code }: NamedBlock): Promise<Layout | undefined> {
    const { path, extraction } = this.#source;
    if (!example) {
      const own: Part = { file: path, code, language: "js", role: "earlier", outline: EMPTY_OUTLINE };
      return isJson(code.text) ? { setups: [], body: [own], own } : undefined;
    }
    const layout = await gather({ path, extraction, example }, this.#sources);
    if ("message" in layout || layout.body.some(({ outline }) => outline.isPartial)) return undefined;
    layout.own.role = "earlier";
    // The importer has the set-up too, so it is repeated only where it must be.
    const given = layout.setups.flatMap(({ outline }) => outline.declared);
    const needsSetup = freeNames(layout.body).some(({ name }) => given.includes(name));
    return { setups: needsSetup ? layout.setups : [], body: layout.body, own: layout.own };
  }

  /** It stands beside the page, as it does when it is tested itself, so its other imports mean the same. */
  #pathFor({ name, example }: NamedBlock, layout: Layout): string {
    const stem = `${this.#main.replace(CODE_EXTENSION, "")}-${this.blocks.length + 1}`;
    const label = basename(name).replace(/\W/g, "_");
    if (!example) return `${stem}-${label}.json`;
    return `${stem}-${label}.${exportsAsCommonJs(layout.own) ? "cjs" : languageOf(layout)}`;
  }
}

/** twoslash knows nothing of titles, so a block may say that such an import is not found. */
function expectsMissingModule({ attributes, twoslash }: Example): boolean {
  return suppresses(twoslash, MISSING_MODULE) || attributes.codes?.includes(MISSING_MODULE) === true;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return false;
  }
}

function bindingsOf({ outline }: Part, specifier: string): Import["bindings"] {
  return outline.imports.filter((statement) => statement.specifier === specifier).flatMap(({ bindings }) => bindings);
}

function importAt(specifier: Specifier, part: Part): BlockImport {
  const { value } = specifier;
  const locate = (range: Range): Location => ({ file: part.file, ...rangeIn(part.code, range) });
  return { at: locate(specifier), role: part.role, specifier: value, bindings: bindingsOf(part, value).map(locate) };
}
