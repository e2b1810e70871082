import { basename, dirname, join, resolve } from "node:path";
import { isRelative } from "../base/files/paths.ts";
import { CODE_EXTENSION, DECLARATION_FILE, probeFile } from "../base/files/probe-file.ts";
import type { Edit } from "../base/text/edit.ts";
import { includedFileAt } from "../base/text/excerpt.ts";
import type { Diagnostic } from "../model/checked.ts";
import type { Example, Source } from "../model/example.ts";
import { isJavaScript } from "../model/language.ts";
import { EMPTY_OUTLINE, type FreeName } from "../model/outline.ts";
import type { Invalid, TypeCheck, Unit, UnitFile } from "../model/unit.ts";
import { COMPILER_EXTENSION } from "../project/resolve/import-graph.ts";
import { statementsBesideApi } from "./api-use.ts";
import { chainBefore } from "./chain.ts";
import { commentTypesOf } from "./comment-types.ts";
import { compose } from "./compose.ts";
import { awaitInCommonJs, moduleSyntaxInCommonJs, returnInModule } from "./format-errors.ts";
import { gather } from "./gather.ts";
import { ImportedBlocks, type BlockSources, type ImportedBlock } from "./imported-blocks.ts";
import { inDocument, instrument, UNINSTRUMENTED } from "./instrument.ts";
import { importsThroughPolyfills, partsOf, type Layout, type Part } from "./layout.ts";
import {
  exportsAsCommonJs,
  freeNames,
  hasBundlerRules,
  hasCommonJsVariables,
  lacksValue,
  languageOf,
  preservesJsx,
  requirementsOf,
} from "./needs.ts";
import type { Prelude, Site } from "./prelude.ts";
import { siteOf } from "./site.ts";
import { typeCheckEdits } from "./type-checks.ts";
import { specifierFor, VirtualFiles, type VirtualFile } from "./virtual-files.ts";

export interface AssemblyContext extends BlockSources {
  prelude: Prelude;
  /** The project checks JavaScript. */
  checkJs: boolean;
  /** The package is `"type": "module"`. */
  isModule: boolean;
  /** `--no-run` */
  noRun: boolean;
}

/** Makes an example into a module that stands alone. */
export async function assemble(source: Source, context: AssemblyContext): Promise<Unit | Invalid> {
  const { path, example } = source;
  if (example.invalid) return { file: path, ...example.invalid };
  const layout = await gather(source, context);
  if ("message" in layout) return layout;
  return moduleSyntaxInCommonJs(layout.own) ?? new Assembly(source, context, layout).unit();
}

/** A module that an example imports, and the code that it is made of. */
interface ImportedFile {
  file: UnitFile;
  parts: Part[];
}

/** The making of one Unit. */
class Assembly {
  readonly #source: Source;
  readonly #context: AssemblyContext;
  readonly #virtual: VirtualFiles;
  readonly #site: Site;
  readonly #layout: Layout;
  /** The path of the example's own module, less its extension. */
  readonly #stem: string;
  readonly #named: ImportedBlocks;
  /** The virtual files that have been found to be imported so far. */
  readonly #imported = new Set<VirtualFile>();
  readonly #unshadowed = new Set<string>();

  constructor(source: Source, context: AssemblyContext, layout: Layout) {
    this.#source = source;
    this.#context = context;
    this.#virtual = new VirtualFiles(source);
    this.#site = siteOf(source);
    this.#layout = layout;
    this.#stem = join(this.#site.directory, this.#virtual.stem);
    const isVirtual = (specifier: string): boolean => this.#virtual.find(specifier, this.#site.directory) !== undefined;
    this.#named = new ImportedBlocks(source, context, `${this.#stem}.${languageOf(layout)}`, isVirtual);
  }

  async unit(): Promise<Unit> {
    const layout = this.#layout;
    const { example, completion } = this.#source;
    const { own } = layout;
    const { codes = [], compileFail: texts = [] } = example.attributes;
    const mustNotCompile = example.attributes.compileFail !== undefined;
    const language = languageOf(layout);
    const javaScript = isJavaScript(language);
    const forcesCheck = mustNotCompile || completion !== undefined;
    if (!javaScript && !this.#context.checkJs && !forcesCheck) {
      for (const part of layout.body) part.unchecked = isJavaScript(part.language);
    }

    const parts = partsOf(layout);
    const copy = await this.#exportingCopy(freeNames(parts));
    const prelude = await this.#prelude(parts, { ...this.#site, javaScript, copy: copy?.path }, example);
    if (/^import /m.test(prelude)) layout.beforePrelude = importsThroughPolyfills(parts);

    await this.#named.follow(layout);
    const stem = this.#stem;
    const redirects = (part: Part): Edit[] => this.#redirects(part, this.#site.directory);
    const typeChecks: TypeCheck[] = [];
    const comparesTypes = !javaScript && !mustNotCompile;
    const main = compose(`${stem}.${language}`, layout, {
      pragma: javaScript && forcesCheck ? "// @ts-check\n" : "",
      prelude,
      edits: (part) => [...(part === own && comparesTypes ? typeCheckEdits(part, typeChecks) : []), ...redirects(part)],
    });

    const imported = await this.#importedFiles();
    const files = imported.map(({ file }) => file);
    const allParts = [...parts, ...imported.flatMap((item) => item.parts)];
    const runs = this.#runs(allParts);
    const twin = { path: `${stem}-run.${language}`, prelude, redirects };
    const commonjs = hasCommonJsVariables(layout, this.#context.isModule, completion?.mixesModules ?? false);
    const formatError = this.#formatError(layout, main, commonjs);
    const expectedErrors = [...codes, ...texts];
    const takesAnyError = mustNotCompile && expectedErrors.length === 0;
    return {
      main,
      ...(runs ? instrument(example, layout, twin) : UNINSTRUMENTED),
      files,
      ...(copy && { copy }),
      requirements: requirementsOf(example, allParts, main, files),
      commonjs,
      ...(formatError && { formatError }),
      runs,
      ...(mustNotCompile && { expectedErrors }),
      ...(takesAnyError && { besideApi: await statementsBesideApi(layout, prelude, this.#context) }),
      ...(completion && { lenient: true }),
      stated: own.outline.stated.map((stated) => inDocument(stated, own)),
      typeChecks,
      unshadowed: [...this.#unshadowed].sort(),
    };
  }

  #formatError(layout: Layout, main: UnitFile, commonjs: boolean): Diagnostic | undefined {
    if (!commonjs) return returnInModule(layout, main);
    // The second reading assumes an async function around the code, as a reader would.
    return this.#source.completion ? undefined : awaitInCommonJs(layout, main);
  }

  /** Whether the Unit is to be run, if it compiles. */
  #runs(parts: readonly Part[]): boolean {
    const { example, extraction } = this.#source;
    const { noRun, compileFail, continues, file = "" } = example.attributes;
    if (this.#context.noRun || noRun || compileFail || DECLARATION_FILE.test(file)) return false;
    if (preservesJsx(example)) return false;
    const chain = continues ? chainBefore(example, extraction.examples) : [];
    if (chain.some(({ attributes }) => attributes.noRun)) return false;
    if (this.#named.blocks.some(({ block }) => block.example?.attributes.noRun)) return false;
    return !lacksValue(parts);
  }

  /** A copy of the document that exports its documented symbol, if the example can have that in no other way. */
  async #exportingCopy(free: readonly FreeName[]): Promise<UnitFile | undefined> {
    const { path, example } = this.#source;
    const use = free.find(({ name }) => name === example.symbol?.path[0]);
    if (!use || example.attributes.noPrelude) return undefined;
    if (!(await this.#context.prelude.needsCopy([use], this.#site))) return undefined;
    const keyword = use.asValue || this.#site.javaScript ? "export" : "export type";
    return {
      path: join(dirname(path), `${this.#virtual.stem}-${basename(this.#site.document)}`),
      text: [this.#context.disk.read(path), `${keyword} { ${use.name} };\n`].join("\n"),
      segments: [],
      preludeEnd: 0,
    };
  }

  async #prelude(parts: readonly Part[], site: Site, { attributes }: Example): Promise<string> {
    const { prelude } = this.#context;
    if (attributes.noPrelude) return "export {};\n";
    const augmentations = parts.flatMap(({ code, outline }) =>
      outline.augmentations.map(({ start, end }) => code.text.slice(start, end)),
    );
    const decorated = parts.some(({ code }) => /^[ \t]*@\w/m.test(code.text));
    const imported = parts.flatMap(({ outline }) => outline.specifiers.map(({ value }) => value));
    const uses = [...freeNames(parts), ...(site.javaScript ? commentTypesOf(parts) : [])];
    const imports = await prelude.importsFor(uses, { ...site, decorated, imported }, this.#unshadowed);
    return `export {};\n${prelude.importsForAugmenting(augmentations)}${imports}${prelude.importForGlobals(site)}`;
  }

  /** Points imports of virtual files at their unique names, and those of set-up or included code at its neighbours. */
  #redirects(part: Part, directory: string): Edit[] {
    const standsElsewhere = part.role === "setup" || this.#source.example.includedFrom !== undefined;
    return part.outline.specifiers.flatMap(({ start, end, value }) => {
      const named = this.#named.targetOf(part, value);
      if (named !== undefined) return [{ start, end, text: JSON.stringify(specifierFor(named, directory)) }];
      const writtenIn = includedFileAt(part.code, start) ?? (standsElsewhere ? part.file : undefined);
      const base = writtenIn === undefined ? directory : dirname(writtenIn);
      const file = this.#virtual.find(value, base);
      if (file) this.#imported.add(file);
      const isMoved = base !== directory && isRelative(value);
      const target = file?.path ?? (isMoved ? this.#neighbour(resolve(base, value)) : undefined);
      if (target === undefined) return [];
      const specifier = specifierFor(target, directory);
      // Whether an extension may be left off is for the compiler and Node to say.
      const lacksExtension = file && !isMoved && isRelative(value) && !COMPILER_EXTENSION.test(value);
      const keepsLack = lacksExtension && !hasBundlerRules(this.#source.example);
      return [{ start, end, text: JSON.stringify(keepsLack ? specifier.replace(CODE_EXTENSION, "") : specifier) }];
    });
  }

  /** A set-up file is written to its project's rules, which may be more lenient than a JavaScript example's. */
  #neighbour(path: string): string {
    return probeFile(path, "import", (file) => this.#context.disk.isFile(file)) ?? path;
  }

  async #importedFiles(): Promise<ImportedFile[]> {
    const files = [];
    for (const block of this.#named.blocks) files.push(await this.#importedBlock(block));
    for (const file of this.#virtual.own) this.#imported.add(file);
    // The set grows as each file's own imports are found.
    for (const file of this.#imported) files.push(await this.#importedFile(file));
    return files;
  }

  async #importedFile({ path, declared, code, language, role }: VirtualFile): Promise<ImportedFile> {
    const outline = language ? await this.#context.outline(code.text, language) : EMPTY_OUTLINE;
    const own: Part = { file: this.#source.path, code, language: language ?? "js", role, outline };
    const isScript = language !== undefined && !DECLARATION_FILE.test(declared);
    const layout = { setups: [], body: [own], own };
    const { file, parts } = await this.#module(path, layout, isScript ? this.#source.example : undefined);
    return { file: { ...file, name: basename(declared) }, parts };
  }

  async #importedBlock({ block: { name, example }, path, layout, via }: ImportedBlock): Promise<ImportedFile> {
    const { file, parts } = await this.#module(path, layout, example);
    return { file: { ...file, block: { name, via } }, parts };
  }

  /** `example` is the one whose prelude it gets, if it can have any. */
  async #module(path: string, layout: Layout, example: Example | undefined): Promise<ImportedFile> {
    const parts = partsOf(layout);
    const site = { ...this.#site, directory: dirname(path), javaScript: isJavaScript(languageOf(layout)) };
    const prelude = example && !exportsAsCommonJs(layout.own) ? await this.#prelude(parts, site, example) : "";
    const edits = (part: Part): Edit[] => this.#redirects(part, site.directory);
    return { parts, file: compose(path, layout, { prelude, edits }) };
  }
}
