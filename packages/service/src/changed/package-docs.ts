import { dirname, join } from "node:path";
import {
  CODE_WITHOUT_FENCE,
  getOrCreate,
  mayHoldExamples,
  mentionsIn,
  Providers,
  listedEntryPoints,
  setupFromSettings,
  SOURCE_FILE,
  specifiersIn,
  splitSpecifier,
  templateFilesOf,
  type Document,
  type Environment,
  type Extraction,
  type Package,
  type Parsers,
} from "@tskeptic/core";
import { PURPOSES, type DependencyGraph } from "../impact/dependency-graph.ts";
import { traceCode, tracingEnvironment, type FileImport } from "../impact/imports.ts";
import type { Project } from "../project/project.ts";

const DOC_COMMENT = /\/\*\*[^]*?\*\//g;
const COMMENT_MARGIN = /^[ \t]*\*(?! as\b)/gm;
/** With `CODE_WITHOUT_FENCE`, the syntax that takes code from another file, or moves it to another folder. */
const CODE_ELSEWHERE = /\bfile ?=|@filename|\{include\}|literalinclude|raw-loader|\?raw/;

/** Some code, or a text with code in it, and the folders from which its relative imports may start. */
export interface Code {
  text: string;
  folders: readonly string[];
}

/** A document that may hold examples. It need not have been parsed. */
export interface Page extends Code {
  document: Document;
  /** The templates that stand in files of their own. */
  templates: string;
  includedFiles: readonly string[];
}

interface DocsContext {
  project: Project;
  parsers: Parsers;
  graph: DependencyGraph;
}

/** One package's documents, and all of the workspace that their examples may import or be given. */
export class PackageDocs {
  readonly environment: Environment;
  /** All of the package's, since an example may borrow from one that is not selected. */
  readonly pages: Page[] = [];
  /** The files of the entry points, whose exports an example may use without importing them. */
  readonly entries: Set<string> = new Set();
  /** The code of the `setup` setting. */
  readonly setups: (Code & { file: string })[];
  /** The files that every example sees without importing them. */
  readonly globals: string[];
  readonly #context: DocsContext;
  /** The packages that the docs are about. */
  readonly #subjects: Package[];
  readonly #listed = new Set<string>();
  readonly #imports = new WeakMap<Code, FileImport[]>();
  /** By folder and specifier, since thousands of pages import the same few. */
  readonly #targets = new Map<string, string[]>();

  /** Adds all that the examples may import to the context's graph. */
  static async trace(pkg: Package, context: DocsContext): Promise<PackageDocs> {
    const { project, graph } = context;
    const docs = new PackageDocs(await tracingEnvironment(pkg, project), context);
    const { resolver } = docs.environment;
    const selected = [...project.selected.keys()].filter((path) => project.packagesOf(path).includes(pkg));
    const paths = new Set([...project.documentsOf(pkg), ...selected]);
    const documents = [...paths].map((path) => project.documents.get(path)).filter(mayHoldExamples);
    for (const page of await Promise.all(documents.map((document) => docs.#pageOf(document)))) docs.pages.push(page);

    for (const code of docs.code()) docs.importsOf(code);
    docs.#findEntries();
    const sources = documents.map(({ path }) => path).filter((path) => SOURCE_FILE.test(path));
    graph.add([...docs.entries, ...docs.globals, ...sources], resolver);
    return docs;
  }

  private constructor(environment: Environment, context: DocsContext) {
    const { pkg, resolver, ambient, options } = environment;
    this.environment = environment;
    this.#context = context;
    this.setups = setupFromSettings(pkg, resolver.disk).map(({ file, code }) => ({
      file,
      text: code.text,
      folders: [dirname(file)],
    }));
    const { subject, entries } = new Providers(pkg, resolver);
    const published = resolver.workspace.packages.filter(({ manifest }) => manifest.name && !manifest.private);
    this.#subjects = entries.length > 0 ? [subject] : [subject, ...published];
    const importer = join(pkg.directory, "example.tsx");
    const jsxRuntimes = mentionsIn(importer, "", options).modules;
    this.globals = [...ambient, ...jsxRuntimes.flatMap((name) => context.graph.addImport(name, importer, resolver))];
  }

  /** Every text that examples are made of. */
  code(): Code[] {
    return [...this.pages, ...this.setups];
  }

  importsOf(code: Code): FileImport[] {
    return getOrCreate(this.#imports, code, () => code.folders.flatMap((folder) => this.#trace(code.text, folder)));
  }

  extract(document: Document): Promise<Extraction> {
    return this.#context.parsers.extract(document, this.#context.project.workspace);
  }

  /** The entry point that a specifier names. Only so are those known that a pattern in `exports` stands for. */
  entryNamed(specifier: string): string | undefined {
    const { resolver, pkg } = this.environment;
    const { name, subpath } = splitSpecifier(specifier);
    const member = resolver.workspace.named(name, pkg);
    const file = member && this.#subjects.includes(member) ? resolver.find(member, subpath, "types") : undefined;
    return typeof file === "string" ? file : undefined;
  }

  /** Whether the package names an entry point itself. */
  isListed(file: string): boolean {
    return this.#listed.has(file);
  }

  #trace(text: string, folder: string): FileImport[] {
    const { resolver } = this.environment;
    const { graph } = this.#context;
    const path = join(folder, "example.tsx");
    const runtimes = text.includes("@jsxImportSource") ? mentionsIn(path, text).modules : [];
    const implied = runtimes.map((name) => `\nimport "${name}";`).join("");
    const addImport = (specifier: string): string[] =>
      getOrCreate(this.#targets, `${folder}\0${specifier}`, () => graph.addImport(specifier, path, resolver));
    return traceCode(
      { path, text: text + implied },
      { addImport, addReferences: graph.addReferences.bind(graph) },
      resolver,
    );
  }

  #findEntries(): void {
    const { resolver } = this.environment;
    const listed = this.#subjects.flatMap((member) =>
      listedEntryPoints(member, resolver).flatMap(({ subpath }) =>
        PURPOSES.map((purpose) => resolver.find(member, subpath, purpose)),
      ),
    );
    for (const file of listed) if (typeof file === "string") this.#listed.add(file);
    const specifiers = new Set(this.pages.flatMap(({ text }) => specifiersIn(text)));
    const imported = [...specifiers].flatMap((specifier) => this.entryNamed(specifier) ?? []);
    for (const file of [...this.#listed, ...imported]) this.entries.add(file);
  }

  /** Parsing is most of the cost, so it is done here only for a document whose text may not show all of its code. */
  async #pageOf(document: Document): Promise<Page> {
    const { path } = document;
    const { disk } = this.environment.resolver;
    const shown = proseOf(document);
    const templates = shown.includes("skt-") ? templateFilesOf(path).map((file) => disk.read(file) ?? "") : [];
    const page = { document, templates: templates.join("\n") };
    const text = [shown, ...templates].join("\n");
    if (!CODE_WITHOUT_FENCE.test(shown) && !CODE_ELSEWHERE.test(shown)) {
      return { ...page, text, folders: [dirname(path)], includedFiles: [] };
    }
    const { examples, setups, includedFiles = [] } = await this.extract(document);
    const names = examples.flatMap(({ attributes, twoslash }) => [
      ...(attributes.file ? [attributes.file] : []),
      ...(twoslash?.files ?? []).map(({ name }) => name),
    ]);
    const files = [path, ...includedFiles, ...names.map((name) => join(dirname(path), name))];
    const effects = examples.flatMap(({ region }) => region?.effects.map(({ code }) => code) ?? []);
    const included = [...[...examples, ...setups].map(({ code }) => code.text), ...effects];
    return { ...page, text: [text, ...included].join("\n"), folders: [...new Set(files.map(dirname))], includedFiles };
  }
}

/** The part of a document in which examples may stand. */
export function proseOf({ path, text }: Document): string {
  if (!SOURCE_FILE.test(path)) return text;
  return (text.match(DOC_COMMENT) ?? []).join("\n").replace(COMMENT_MARGIN, "");
}
