import { basename, dirname, join } from "node:path";
import {
  documentKindOf,
  getOrCreate,
  includedFileAt,
  isSiteMember,
  listedEntryPoints,
  mayHoldExamples,
  packageNamed,
  relativePath,
  Resolver,
  splitSpecifier,
  UsageError,
  type Document,
  type Example,
  type NonEmpty,
  type Package,
  type Parsers,
  type Workspace,
} from "@tskeptic/core";
import { chooseMember, isImportable, memberOfFolder } from "./members.ts";

/** A page with no match has no `package=` attribute. */
const PACKAGE_ATTRIBUTE = /\bpackage=/i;
/** The root's is about the whole workspace, whatever it imports. */
const README = /^readme\./i;
/** These settings say nothing of how examples are checked or run. */
const SETTINGS_OF_PAGES = ["include", "exclude", "lints"];

/** The packages that a page belongs to. The first is that of the examples that have no `package=`. */
export type PagePackages = NonEmpty<Package>;

/** Whether a file is a document of prose, and not source. Only such a one can belong to a package that it is not in. */
export function isPage(path: string): boolean {
  return !documentKindOf(path).examplesInComments;
}

/** Decides which packages a page belongs to, from its own path and text and from the workspace's manifests. */
export class Placement {
  readonly #workspace: Workspace;
  readonly #parsers: Parsers;
  readonly #resolver: Resolver;
  /** The packages that a page may be about. */
  readonly #libraries: Package[];
  readonly #givesPages = new Map<Package, boolean>();
  readonly #folders = new Map<string, Package | undefined>();

  constructor(workspace: Workspace, parsers: Parsers) {
    this.#workspace = workspace;
    this.#parsers = parsers;
    this.#resolver = new Resolver(workspace.root, workspace, undefined);
    this.#libraries = workspace.packages
      .filter(isImportable)
      .filter((pkg) => pkg !== workspace.root || this.#hasCode(pkg));
  }

  async of(page: Document): Promise<PagePackages> {
    const { path, text } = page;
    const home = this.#workspace.ownerOf(dirname(path));
    if (!mayHoldExamples(page)) return [home];
    const isFrontPage = dirname(path) === this.#workspace.root.directory && README.test(basename(path));
    const isFree = !isFrontPage && getOrCreate(this.#givesPages, home, () => this.#isAboutOthers(home));
    const byFolder = isFree ? this.#byFolder(path, home) : [];
    const mentioned = isFree ? this.#libraries.filter((pkg) => mayImport(text, pkg)) : [];
    const choose = (imported: Package[]): Package => {
      const chosen = chooseMember(imported, byFolder, this.#workspace);
      return chosen && chosen !== this.#workspace.root ? chosen : home;
    };
    // A page is parsed only if that could change the answer.
    const unparsed = choose([]);
    if (!PACKAGE_ATTRIBUTE.test(text) && mentioned.every((pkg) => choose([pkg]) === unparsed)) return [unparsed];

    const { examples, setups } = await this.#parsers.extract(page, this.#workspace);
    const undecided = examples.filter(({ attributes }) => !attributes.package);
    const blocks = [...undecided, ...setups.map(({ code }) => ({ code, language: "ts" as const }))];
    const imported = await Promise.all(blocks.map((block) => this.#importedBy(block, mentioned, path)));
    const names = examples.flatMap(({ attributes }) => attributes.package ?? []);
    const named = names.map((name) => packageNamed(name, this.#workspace) ?? home);
    const first = (undecided.length === 0 ? named[0] : undefined) ?? choose([...new Set(imported.flat())]);
    return [first, ...new Set(named.filter((pkg) => pkg !== first))];
  }

  #hasCode(pkg: Package): boolean {
    try {
      return listedEntryPoints(pkg, this.#resolver).length > 0;
    } catch (error) {
      // A wrong `entry` setting is met again, if the package has examples to test.
      if (!(error instanceof UsageError)) throw error;
      return true;
    }
  }

  /** Whether a package's pages are about the members: it is a root that is no library, or a docs site with no set-up. */
  #isAboutOthers(pkg: Package): boolean {
    const { root, disk } = this.#workspace;
    if (pkg === root) return !this.#libraries.includes(root);
    const ownSettings = Object.keys(pkg.settings).filter((key) => pkg.settingOrigins[key] === pkg.directory);
    const hasOwnSetup =
      ownSettings.some((key) => !SETTINGS_OF_PAGES.includes(key)) ||
      disk.isFile(join(pkg.directory, "tsconfig.examples.json"));
    return isSiteMember(pkg) && !hasOwnSetup;
  }

  #byFolder(path: string, home: Package): Package[] {
    const { packages, root } = this.#workspace;
    const members = this.#libraries.filter((pkg) => pkg !== root);
    return relativePath(home.directory, dirname(path))
      .split("/")
      .flatMap((name) => getOrCreate(this.#folders, name, () => memberOfFolder(name, members, packages)) ?? []);
  }

  /** Those of `packages` that a block imports. Included code does not count: its imports start at its own file. */
  async #importedBy(
    { code, language }: Pick<Example, "code" | "language">,
    packages: readonly Package[],
    page: string,
  ): Promise<Package[]> {
    if (!packages.some((pkg) => mayImport(code.text, pkg))) return [];
    const { specifiers } = await this.#parsers.outline(code.text, language, false);
    return specifiers
      .filter(({ start }) => includedFileAt(code, start) === undefined)
      .flatMap(({ value }) => this.#resolver.memberNamed(splitSpecifier(value).name, page) ?? [])
      .filter((pkg) => packages.includes(pkg));
  }
}

/** Whether a text has a package's name where a specifier may begin. */
function mayImport(text: string, { name }: Package): boolean {
  return ['"', "'", "`"].some((quote) => text.includes(quote + name));
}
