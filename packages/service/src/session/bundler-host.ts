import { getOrCreate, runningFiles, splitQuery, type Checked, type Emitted, type Unit } from "@tskeptic/core";
import type { ModuleHost, Resolution, SuppliedModule } from "tskeptic/runner";
import { assetModule } from "../bundler/assets.ts";
import { resolveWithQuery } from "../bundler/resolve-query.ts";
import type { ViteHost, ViteTarget } from "../bundler/vite-host.ts";
import type { ViteServer } from "../bundler/vite-server.ts";
import type { ViteOptions } from "../bundler/vite.thread.ts";
import { PROBE, UnitHost } from "./unit-host.ts";

/** A `UnitHost` that also does a bundler's part: it loads assets, and starts the project's Vite when asked. */
export class BundlerHost extends UnitHost {
  readonly #unitFiles = new Set<string>();
  /** The paths with a query that it has loaded. A watcher reports their files without it. */
  readonly #queried = new Set<string>();
  readonly #viteHosts = new Map<ViteTarget, ViteHost>();
  #vite: ViteServer | undefined;

  override addFilesOf(unit: Unit, checked: Checked): void {
    super.addFilesOf(unit, checked);
    for (const { path } of runningFiles(unit)) this.#unitFiles.add(path);
  }

  override dropVirtualFiles(): string[] {
    const paths = [...super.dropVirtualFiles(), ...this.#queried];
    this.#unitFiles.clear();
    this.#queried.clear();
    return paths;
  }

  /** Whether a module is one of our own making. */
  isGenerated(path: string): boolean {
    return path === PROBE || this.#unitFiles.has(path);
  }

  override resolve(specifier: string, importer: string, kind: "import" | "require"): Resolution {
    return (
      resolveWithQuery(specifier, importer, this.stages.environment.resolver) ??
      super.resolve(specifier, importer, kind)
    );
  }

  override async load(path: string): Promise<SuppliedModule | undefined> {
    if (splitQuery(path).query) this.#queried.add(path);
    const asset = this.isGenerated(path) ? undefined : assetModule(path, this.stages.environment.pkg.directory);
    if (!asset) return super.load(path);
    this.loaded.add(splitQuery(path).path);
    return asset;
  }

  isBuildInput(path: string): boolean {
    return this.stages.environment.resolver.isBuildInput(path);
  }

  /** An example that may leave out extensions is held to a bundler's rules, and not to Node's. */
  inlinesJson(path: string): boolean {
    const { resolver } = this.stages.environment;
    return !resolver.isInstalled(path) && !resolver.disk.isFile(path) && !resolver.needsExtensions(path);
  }

  /** Starts Vite, if this is the first call. `constants` are those of its config, with those of `options`. */
  async vite(options: ViteOptions, target: ViteTarget): Promise<{ host: ViteHost; constants: Record<string, string> }> {
    const [{ ViteServer }, { ViteHost }] = await Promise.all([
      import("../bundler/vite-server.ts"),
      import("../bundler/vite-host.ts"),
    ]);
    const server = (this.#vite ??= new ViteServer(options));
    const host = getOrCreate(
      this.#viteHosts,
      target,
      () => new ViteHost(server, target, this, this.stages.environment.resolver),
    );
    return { host, constants: await server.constants };
  }

  /** What Vite made of a file, if `host` is one that `vite` gave and it has transformed the file. */
  transformedByVite(host: ModuleHost | undefined, path: string): Emitted | undefined {
    return [...this.#viteHosts.values()].find((own) => own === host)?.transformed(path);
  }

  /** Any file may be an input of a plugin's, so after a change Vite starts afresh. */
  async stopVite(): Promise<void> {
    const server = this.#vite;
    this.#vite = undefined;
    this.#viteHosts.clear();
    await server?.close();
  }
}
