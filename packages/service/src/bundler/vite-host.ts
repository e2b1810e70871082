import { readFile } from "node:fs/promises";
import { isAbsolute, join, normalize } from "node:path";
import {
  assetKindOf,
  DECLARATION_FILE,
  getOrCreate,
  isRelative,
  specifiersIn,
  splitQuery,
  splitSpecifier,
  statOf,
  toPosix,
  type Emitted,
  type Resolver,
  type UnitFile,
} from "@tskeptic/core";
import type { ModuleHost, Resolution, SuppliedModule } from "tskeptic/runner";
import type { ViteServer } from "./vite-server.ts";

/** Plugins compile a component differently for each, and dependencies may have a build for each. */
export type ViteTarget = "browser" | "server";

/** What a `ViteHost` leaves to the package's ordinary host. */
interface FallbackHost extends ModuleHost {
  /** Whether it is one of our own modules, which no project's plugin is to see. */
  isGenerated(path: string): boolean;
}

/** A style sheet, or a component's `<style>` block, whose id ends in `&lang.css`. */
const isStyle = (id: string): boolean => assetKindOf(id.replace(/\?.*&lang\./, ".")) === "style-sheet";
const isCssModule = (id: string): boolean => assetKindOf(id.replace(/\?.*&lang\./, ".")) === "css-module";

/** Svelte's libraries publish these uncompiled, as they do components. */
const HAS_RUNES = /\.svelte\.js$/;

/** A plugin's own module has an id that begins with NUL, which code spells as an escape. */
const withNul = (written: string): string => written.replace(/^\\(?:0|x00|u0000)/, "\0");

/**
 * Has the project's Vite resolve and transform modules, either for a browser or for a server. The runner resolves
 * synchronously, so each module's imports are resolved as it is loaded.
 */
export class ViteHost implements ModuleHost {
  readonly #server: ViteServer;
  readonly #ssr: boolean;
  readonly #fallback: FallbackHost;
  readonly #resolver: Resolver;
  /** By importer, and then by specifier. */
  readonly #resolutions = new Map<string, Map<string, string>>();
  /** Vite's ids for the modules that plugins make up, by the path that the runner knows them under. */
  readonly #virtualIds = new Map<string, string>();
  readonly #transformed = new Map<string, Emitted>();

  constructor(server: ViteServer, target: ViteTarget, fallback: FallbackHost, resolver: Resolver) {
    this.#server = server;
    this.#ssr = target === "server";
    this.#fallback = fallback;
    this.#resolver = resolver;
  }

  /** What Vite made of a file, if it has transformed it. */
  transformed(path: string): Emitted | undefined {
    return this.#transformed.get(path);
  }

  /** Transforms a file that is on no disk. The result is what runs in its place. */
  transformUnitFile({ path, text }: UnitFile): Promise<Emitted> {
    return this.#transform(path, text);
  }

  /** Resolves ahead of time what `importer` will ask for. */
  async expectImports(importer: string, specifiers: readonly string[]): Promise<void> {
    const asked = [...new Set(specifiers.map(withNul))].filter((specifier) => !this.#namesMember(specifier, importer));
    const ids = await this.#server.thread.call("resolve", asked, this.#idOf(importer), this.#ssr);
    const known = getOrCreate(this.#resolutions, importer, () => new Map<string, string>());
    for (const [specifier, id] of ids) known.set(specifier, this.#pathOf(id));
  }

  resolve(specifier: string, importer: string, kind: "import" | "require"): Resolution {
    const own = this.#fallback.resolve(specifier, importer, kind);
    const isOurs = typeof own === "string" && this.#fallback.isGenerated(own);
    if (isOurs || kind === "require") return own;
    return this.#resolutions.get(importer)?.get(specifier) ?? own;
  }

  async load(path: string): Promise<SuppliedModule | undefined> {
    const supplied = await this.#supply(path);
    const isScriptOnDisk = !supplied && /\.m?js$/.test(path);
    const code = isScriptOnDisk ? await readFile(path, "utf8") : supplied?.code;
    if (code) await this.expectImports(path, specifiersIn(code));
    return supplied;
  }

  async #supply(path: string): Promise<SuppliedModule | undefined> {
    const id = this.#idOf(path);
    if (isStyle(id)) return { code: 'export default "";' };
    const emitted = this.#transformed.get(path) ?? (this.#isForVite(path) ? await this.#transform(path) : undefined);
    return emitted ? { code: emitted.code, commonjs: true } : this.#fallback.load(path);
  }

  /** A dependency's JavaScript and JSON run as they are, and so does CommonJS, which Vite does not take. */
  #isForVite(path: string): boolean {
    if (this.#virtualIds.has(path)) return true;
    if (this.#fallback.isGenerated(path) || DECLARATION_FILE.test(path) || /\.(?:cjs|node)$/.test(path)) return false;
    const runsAsItIs = /\.(?:m?js|json)$/.test(path) && !HAS_RUNES.test(path);
    return !(runsAsItIs && this.#resolver.isInstalled(path));
  }

  async #transform(path: string, text?: string): Promise<Emitted> {
    const id = this.#idOf(path);
    // For a browser, a CSS module's code would also talk to Vite's server.
    const emitted = await this.#server.thread.call("transform", id, this.#ssr || isCssModule(id), text);
    this.#transformed.set(path, emitted);
    return emitted;
  }

  /** A package of the workspace resolves to its source, where Vite would look for its build. */
  #namesMember(specifier: string, importer: string): boolean {
    if (isRelative(specifier) || this.#resolver.isInstalled(importer)) return false;
    const owner = this.#resolver.ownerOf(importer);
    return this.#resolver.workspace.named(splitSpecifier(specifier).name, owner) !== undefined;
  }

  #idOf(path: string): string {
    return this.#virtualIds.get(path) ?? toPosix(path);
  }

  #pathOf(id: string): string {
    const { path: file, query } = splitQuery(id);
    const isOnDisk = isAbsolute(file) && !file.includes("\0") && statOf(file) !== undefined;
    if (isOnDisk) return normalize(file) + query;
    const path = join(this.#server.root, `vite-virtual-${encodeURIComponent(id)}`);
    this.#virtualIds.set(path, id);
    return path;
  }
}
