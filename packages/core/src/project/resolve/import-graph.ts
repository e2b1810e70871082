import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { isRelative, splitSpecifier, typesPackageOf, upFrom } from "../../base/files/paths.ts";
import { CODE_EXTENSION, probeFile, TYPESCRIPT_FILE } from "../../base/files/probe-file.ts";
import type { FileOrRefusal } from "./refusal.ts";
import type { Resolver } from "./resolver.ts";

/** What the compiler is to take a specifier for, in one folder. With no `file` or `from`, it does not resolve. */
export interface ResolvedImport {
  specifier: string;
  directory: string;
  file?: string;
  /** Another folder, from which the compiler resolves it by its own rules. */
  from?: string;
  /** What the compiler resolves there, if not `specifier`. The folder itself, `.`, resolves as for `require`. */
  as?: string;
}

/** Its groups are the quote and the specifier. */
const SPECIFIER = /\b(?:from|import|require|module)\s*(?:\(\s*(?:\/\*[^]*?\*\/\s*)?)?(["'`])([^"'`\s][^"'`\n]*)\1/g;

/** A line inside a doc comment. A line of code may begin with `* as` or `* from`. */
const DOC_COMMENT_LINE = /^[ \t]*\* (?!as\b|from\b)(?:(?!\*\/).)*$/gm;

export const JSX_PRAGMA: RegExp = /@jsxImportSource\s+([^\s*]+)/;

/** The files that the compiler takes. */
export const COMPILER_EXTENSION: RegExp = /\.([cm]?[jt]sx?|json)$/;

/** Every specifier in a text, and perhaps some strings that are none, which cost only a needless lookup. */
export function specifiersIn(text: string): string[] {
  return Array.from(text.matchAll(SPECIFIER), (match) => match[2]).filter((specifier) => specifier !== undefined);
}

/** The text in which a module's own imports stand. In JavaScript, a doc comment may import types. */
export function withoutExamples(path: string, text: string): string {
  return TYPESCRIPT_FILE.test(path) ? text.replace(DOC_COMMENT_LINE, "") : text;
}

/**
 * Follows imports through the workspace, so that the compiler can be handed our answers as a table. Asked through a
 * callback instead, it makes a round trip for each import of each file, Node's types included.
 */
export class ImportGraph {
  /** The text of the files that the compiler cannot read for itself, for their encoding or their extension's case. */
  readonly decoded: Record<string, string> = {};
  readonly #resolver: Resolver;
  readonly #resolutions = new Map<string, ResolvedImport>();
  readonly #files = new Set<string>();
  /** The keys of `#resolutions` that an example imports. A source file beside it does not get to refuse these. */
  readonly #exampleImports = new Set<string>();
  readonly #refusals = new Map<string, string>();

  constructor(resolver: Resolver) {
    this.#resolver = resolver;
  }

  get resolutions(): ResolvedImport[] {
    return [...this.#resolutions.values()];
  }

  /** The files on disk that have been reached. */
  get files(): ReadonlySet<string> {
    return this.#files;
  }

  /** Why a specifier in an example does not resolve, where we know. */
  refusal(specifier: string): string | undefined {
    return this.#refusals.get(specifier);
  }

  /** Adds a file on disk, and all that it imports. */
  addFile(path: string): void {
    this.#follow([path]);
  }

  /** Adds a file that is on no disk. Its relative imports are held to the compiler's rules. */
  addExample(path: string, text: string): void {
    this.#follow(specifiersIn(text).flatMap((specifier) => this.#addExampleImport(specifier, path) ?? []));
    // The compiler imports a runtime for JSX unasked.
    const runtime = JSX_PRAGMA.exec(text)?.[1] ?? this.#resolver.tsconfigs.jsxImportSource;
    for (const name of ["jsx-runtime", "jsx-dev-runtime"]) this.#addFromElsewhere(`${runtime}/${name}`, path);
  }

  /** `queue` grows as it is walked. */
  #follow(queue: string[]): void {
    for (const path of queue) {
      if (this.#files.has(path) || this.#resolver.isInstalled(path) || !CODE_EXTENSION.test(path)) continue;
      this.#files.add(path);
      const document = this.#resolver.disk.document(path);
      if (!document) continue;
      const { text, encoding } = document;
      const isUtf8 = !encoding || encoding.charset === "utf-8";
      if (!isUtf8 || document.path !== path) this.decoded[path] = text;
      for (const specifier of new Set(specifiersIn(withoutExamples(path, text)))) {
        const file = this.#addSourceImport(specifier, path);
        if (file !== undefined) queue.push(file);
      }
    }
  }

  /** Returns the file that is imported, if it is the workspace's and has not been returned before. */
  #addExampleImport(specifier: string, importer: string): string | undefined {
    const directory = dirname(importer);
    const key = keyOf(directory, specifier);
    if (this.#exampleImports.has(key)) return undefined;
    this.#exampleImports.add(key);
    if (this.#addFromElsewhere(specifier, importer)) return undefined;
    const target = this.#resolve(specifier, importer);
    if (target === undefined) {
      this.#resolutions.delete(key);
      return undefined;
    }
    if (typeof target !== "string") {
      this.#refusals.set(specifier, target.refused);
      this.#addResolution(specifier, importer);
      return undefined;
    }
    if (COMPILER_EXTENSION.test(target) && !isRelative(specifier)) this.#addResolution(specifier, importer, target);
    return target;
  }

  /** Returns the file that is imported, if it is the workspace's. */
  #addSourceImport(specifier: string, importer: string): string | undefined {
    const directory = dirname(importer);
    const key = keyOf(directory, specifier);
    if (this.#addFromElsewhere(specifier, importer)) return undefined;
    const target = this.#resolve(specifier, importer);
    if (target === undefined) return undefined;
    if (typeof target !== "string") {
      if (!this.#exampleImports.has(key)) this.#addResolution(specifier, importer);
      return undefined;
    }
    // The compiler finds a relative path with an extension as we do.
    const compilerAgrees = isRelative(specifier) && COMPILER_EXTENSION.test(specifier);
    if (COMPILER_EXTENSION.test(target) && !compilerAgrees) this.#addResolution(specifier, importer, target);
    return target;
  }

  /** Where no source stands in for a package's types, the compiler chooses among them, and `file` is only a guess. */
  #addResolution(specifier: string, importer: string, file?: string): void {
    const directory = dirname(importer);
    const lookup = isRelative(specifier) ? undefined : this.#resolver.compilerLookup(specifier, importer);
    this.#resolutions.set(keyOf(directory, specifier), { specifier, directory, ...(lookup ?? (file && { file })) });
  }

  /** Returns whether the specifier is resolved from another folder than its importer's. */
  #addFromElsewhere(specifier: string, importer: string): boolean {
    const from = this.#resolver.consumerOf(specifier, importer, "types");
    if (from === undefined) return false;
    this.#noteDependency(specifier, from);
    const directory = dirname(importer);
    this.#resolutions.set(keyOf(directory, specifier), { specifier, directory, from });
    const target = this.#resolver.resolve(specifier, importer, "types");
    if (typeof target === "object") this.#refusals.set(specifier, target.refused);
    return true;
  }

  #resolve(specifier: string, importer: string): FileOrRefusal | undefined {
    if (isBuiltin(specifier)) return undefined;
    const target = this.#resolver.resolve(specifier, importer, "types");
    if (target === undefined && !isRelative(specifier)) this.#noteDependency(specifier, dirname(importer));
    return target;
  }

  /** Looks where the compiler will, so that a cached result is dropped when a dependency appears or changes. */
  #noteDependency(specifier: string, directory: string): void {
    const { disk } = this.#resolver;
    const { name, subpath } = splitSpecifier(specifier);
    for (const modules of upFrom(directory).map((folder) => join(folder, "node_modules"))) {
      // Each package's folder is looked at even with no node_modules, since the cache itself may be about to make that.
      for (const folder of [name, typesPackageOf(name)].map((item) => join(modules, item))) {
        disk.stat(join(folder, "package.json"));
        if (disk.stat(folder)) probeFile(join(folder, subpath), "types", (path) => disk.isFile(path));
      }
    }
  }
}

function keyOf(directory: string, specifier: string): string {
  return `${directory}\0${specifier}`;
}
