import { dirname, join } from "node:path";
import {
  environmentOf,
  listedEntryPoints,
  mayHoldExamples,
  mentionsIn,
  preloadsOf,
  Providers,
  setupFromSettings,
  SOURCE_FILE,
  splitSpecifier,
  type Document,
  type Package,
} from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { Changes } from "./changes.ts";
import type { DependencyGraph } from "./dependency-graph.ts";
import { PURPOSES } from "./import-finder.ts";
import { readBlock, readPage, type Block, type Page, type PageContext } from "./page.ts";

/** One package's documents, and all of the workspace that their examples may import or be given. */
export class PackageDocs {
  /** By path. They are all of the package's, since an example may borrow from one that is not selected. */
  readonly pages: Map<string, Page> = new Map();
  /** By path, all of the documents, even those with no example. */
  readonly documents: Map<string, Document> = new Map();
  /** By file, the code of the `setup` setting. */
  setups: { file: string; block: Block }[] = [];
  /** The files that every example sees without importing them. */
  readonly globals: string[] = [];
  readonly providers: Providers;
  /** The files of the entry points that the package names one by one. */
  readonly listed: ReadonlySet<string>;
  /** Its project is the latest that `update` was given. */
  readonly context: PageContext;
  readonly #graph: DependencyGraph;
  /** The packages that the docs are about. */
  readonly #subjects: Package[];

  /** Adds all that the examples may import to `graph`. */
  static async trace(context: PageContext, graph: DependencyGraph): Promise<PackageDocs> {
    const { pkg, project, finder } = context;
    const { workspace } = project;
    const docs = new PackageDocs(context, graph);
    const { ambient, options } = await environmentOf(pkg, workspace);
    const importer = join(pkg.directory, "example.tsx");
    const jsxRuntimes = mentionsIn(importer, "", options).modules.flatMap((name) => finder.targetsOf(name, importer));
    const preloads = preloadsOf(pkg, workspace.disk);
    const preloaded = preloads?.specifiers.flatMap((name) => finder.targetsOf(name, preloads.importer)) ?? [];
    docs.globals.push(...ambient, ...jsxRuntimes, ...preloaded);
    graph.add([...docs.listed, ...docs.globals], finder);
    return docs;
  }

  private constructor(context: PageContext, graph: DependencyGraph) {
    const resolver = context.finder.byName;
    this.context = context;
    this.#graph = graph;
    this.providers = new Providers(context.pkg, resolver);
    const { subject, entries } = this.providers;
    const published = resolver.workspace.packages.filter(({ manifest }) => manifest.name && !manifest.private);
    this.#subjects = entries.length > 0 ? [subject] : [subject, ...published];
    const files = this.#subjects.flatMap((member) =>
      listedEntryPoints(member, resolver).flatMap(({ subpath }) =>
        PURPOSES.map((purpose) => resolver.find(member, subpath, purpose)),
      ),
    );
    this.listed = new Set(files.flatMap((file) => (typeof file === "string" ? context.finder.asListed(file) : [])));
  }

  /** Reads the set-up, and those of `paths` that are new here, have been edited, or include an edited file. */
  async update(project: Project, paths: Iterable<string>, changes: Changes): Promise<void> {
    const { pkg, finder } = this.context;
    this.context.project = project;
    this.setups = [];
    for (const { file, code } of setupFromSettings(pkg, project.workspace.disk)) {
      const block = await readBlock(code.text, [dirname(file)], this.context);
      this.setups.push({ file: finder.asListed(file), block });
      this.#graph.add(
        block.imports.flatMap(({ targets }) => targets),
        finder,
      );
    }
    const isOutdated = (path: string): boolean =>
      !this.documents.has(path) ||
      changes.has(path) ||
      (this.pages.get(path)?.otherFiles.some((file) => changes.has(file)) ?? false);
    const read = async (path: string): Promise<void> => {
      const document = project.documents.get(path);
      this.documents.set(path, document);
      this.pages.delete(path);
      if (!mayHoldExamples(document)) return;
      const page = await readPage(document, this.context);
      this.pages.set(path, page);
      const imported = page.imports.flatMap(({ targets }) => targets);
      this.#graph.add(SOURCE_FILE.test(path) ? [path, ...imported] : imported, finder);
    };
    await Promise.all([...new Set(paths)].filter(isOutdated).map(read));
  }

  /** Whether a specifier names an entry point. Only so are those known that a pattern in `exports` stands for. */
  isEntryPoint(specifier: string): boolean {
    const { name } = splitSpecifier(specifier);
    return this.#subjects.some((member) => member.name === name);
  }

  /** The files whose exports an example may use without importing them. */
  entries(): Set<string> {
    const entries = new Set(this.listed);
    for (const { imports } of this.pages.values()) {
      for (const { specifier, targets } of imports) {
        if (targets.length > 0 && this.isEntryPoint(specifier)) for (const file of targets) entries.add(file);
      }
    }
    return entries;
  }
}
