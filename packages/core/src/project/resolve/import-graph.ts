import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { isRelative, splitSpecifier, typesPackageOf, upFrom } from "../../base/files/paths.ts";
import { CODE_EXTENSION, probeFile, TYPESCRIPT_FILE } from "../../base/files/probe-file.ts";
import type { Resolver } from "./resolver.ts";

/** What the compiler is to take a specifier for, in one folder. With no `file`, it does not resolve. */
export interface ResolvedImport {
  specifier: string;
  directory: string;
  file?: string;
}

const SPECIFIER = /\b(?:from|import|require|module)\s*(?:\(\s*(?:\/\*[^]*?\*\/\s*)?)?(["'`])([^"'`\s][^"'`\n]*)\1/g;

/** Every specifier in a text, and perhaps some strings that are none: an answer too many does no harm. */
export function specifiersIn(text: string): string[] {
  return Array.from(text.matchAll(SPECIFIER), (match) => match[2]!);
}

/**
 * Follows imports through the workspace, so that the compiler can be handed our answers as a table. Asked through a
 * callback instead, it makes a round trip for each import of each file, Node's types included.
 */
export class ImportGraph {
  /** The text of the files that the compiler could not read for itself. */
  readonly decoded: Record<string, string> = {};
  readonly #resolver: Resolver;
  readonly #resolutions = new Map<string, ResolvedImport>();
  readonly #files = new Set<string>();
  readonly #probed = new Set<string>();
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

  addFile(path: string): void {
    this.#follow([path]);
  }

  /** Adds a file that is on no disk. Its relative imports are held to the compiler's rules. */
  addExample(path: string, text: string): void {
    this.#follow(specifiersIn(text).flatMap((specifier) => this.#add(specifier, path, true) ?? []));
  }

  #follow(pending: string[]): void {
    for (const path of pending) {
      if (this.#files.has(path) || this.#resolver.isInstalled(path) || !CODE_EXTENSION.test(path)) continue;
      this.#files.add(path);
      const { text = "", encoding, path: onDisk = path } = this.#resolver.disk.document(path) ?? {};
      if (onDisk !== path || (encoding && encoding.charset !== "utf-8")) this.decoded[path] = text;
      // In TypeScript, what a doc comment imports is its examples' business.
      const code = TYPESCRIPT_FILE.test(path) ? text.replace(/^[ \t]*\* (?!as\b|from\b)(?:(?!\*\/).)*$/gm, "") : text;
      for (const specifier of new Set(specifiersIn(code))) pending.push(this.#add(specifier, path, false) ?? "");
    }
  }

  #add(specifier: string, importer: string, isExample: boolean): string | undefined {
    const directory = dirname(importer);
    const key = `${directory}\0${specifier}`;
    if (isBuiltin(specifier) || (isExample && this.#probed.has(key))) return undefined;
    if (isExample) this.#probed.add(key);
    const found = this.#resolver.resolve(specifier, importer, "types");
    const file = typeof found === "string" ? found : undefined;
    if (found === undefined) {
      if (isExample) this.#resolutions.delete(key);
      if (!isRelative(specifier)) this.#noteDependency(specifier, directory);
    } else if (file === undefined) {
      if (isExample) this.#refusals.set(specifier, (found as { refused: string }).refused);
      if (isExample || !this.#probed.has(key)) this.#resolutions.set(key, { specifier, directory });
    } else if (/\.([cm]?[jt]sx?|json)$/.test(file) && this.#needsAnswer(specifier, importer, isExample)) {
      this.#resolutions.set(key, { specifier, directory, file });
    }
    return file;
  }

  /** The compiler finds a relative path with an extension as we do; without one, it may be under stricter rules. */
  #needsAnswer(specifier: string, importer: string, isExample: boolean): boolean {
    return (
      !isRelative(specifier) ||
      (!isExample && (!/\.([cm]?[jt]sx?|json)$/.test(specifier) || this.#resolver.isPacked(importer)))
    );
  }

  /** Looks where the compiler will, so that a cached result is dropped when a dependency appears or changes. */
  #noteDependency(specifier: string, directory: string): void {
    const { disk } = this.#resolver;
    const { name, subpath } = splitSpecifier(specifier);
    for (const modules of upFrom(directory).map((folder) => join(folder, "node_modules"))) {
      // That node_modules is absent says too little: the cache itself may be about to make it.
      for (const folder of [name, typesPackageOf(name)].map((item) => join(modules, item))) {
        disk.stat(join(folder, "package.json"));
        if (disk.stat(folder)) probeFile(join(folder, subpath), "types", (path) => disk.isFile(path));
      }
    }
  }
}
