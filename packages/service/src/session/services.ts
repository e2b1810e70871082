import {
  getOrCreate,
  Packer,
  Parsers,
  startCompiler,
  type Cache,
  type Compiler,
  type CompilerChoice,
  type Package,
  type CacheFile,
  type Workspace,
} from "@tskeptic/core";
import { createPool, type Pool } from "tskeptic/runner";
import { BundlerHost } from "./bundler-host.ts";

/** What is slow to start, and so outlives a run under `--watch`. Each part starts when it is first needed. */
export class Services {
  readonly #compilers = new Map<string, Promise<Compiler>>();
  readonly #hosts = new Map<string, BundlerHost>();
  #syntax: { parsers: Parsers; cacheFile: CacheFile } | undefined;
  #pool: { pool: Pool; threads: number | undefined } | undefined;
  /** A worker has the variables of the environment that it was started with. */
  #variables = JSON.stringify(process.env);
  #packer: Packer | undefined;
  #closed = false;

  compiler(choice: CompilerChoice, cwd: string): Promise<Compiler> {
    if (this.#closed) return Promise.reject(new Error("The run has ended."));
    return getOrCreate(this.#compilers, JSON.stringify(choice), () => startCompiler(choice, cwd));
  }

  syntax(cache: Cache, name: string): { parsers: Parsers; cacheFile: CacheFile } {
    if (!this.#syntax) {
      const cacheFile = cache.open(`syntax ${name}`);
      this.#syntax = { parsers: new Parsers(cacheFile.memo), cacheFile };
    }
    return this.#syntax;
  }

  pool(threads: number | undefined): Pool {
    if (this.#closed) throw new Error("The run has ended.");
    if (this.#pool?.threads !== threads) this.#stopPool();
    this.#pool ??= { pool: createPool({ threads }), threads };
    return this.#pool.pool;
  }

  /** Each run loads the workspace anew, and so packs anew. The tarballs of the run before it are removed. */
  packer(workspace: Workspace): Packer {
    if (this.#closed) throw new Error("The run has ended.");
    if (this.#packer?.workspace !== workspace) {
      void this.#packer?.close();
      this.#packer = new Packer(workspace);
    }
    return this.#packer;
  }

  /** A package keeps its host from run to run, since the pool keeps what each host has told it. */
  host({ directory }: Package): BundlerHost {
    return getOrCreate(this.#hosts, directory, () => new BundlerHost());
  }

  /** Tells the workers that these files have changed; with none, that any may have. */
  forget(paths: readonly string[] | undefined): void {
    const virtual = [...this.#hosts.values()].flatMap((host) => host.dropVirtualFiles());
    this.#pool?.pool.forget(paths && [...paths, ...virtual]);
    void this.#stopVite();
    const variables = JSON.stringify(process.env);
    if (variables !== this.#variables) this.#stopPool();
    this.#variables = variables;
  }

  /** After a compiler's death, the next run starts another. */
  async stopCompilers(): Promise<void> {
    const compilers = [...this.#compilers.values()];
    this.#compilers.clear();
    // One that failed to start, as its run has told, has nothing to close.
    const started = (await Promise.allSettled(compilers)).filter((compiler) => compiler.status === "fulfilled");
    await Promise.all(started.map(({ value }) => value.close()));
  }

  #stopPool(): void {
    void this.#pool?.pool.close();
    this.#pool = undefined;
  }

  async #stopVite(): Promise<void> {
    await Promise.all([...this.#hosts.values()].map((host) => host.stopVite()));
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([
      this.stopCompilers(),
      this.#stopVite(),
      this.#pool?.pool.close(),
      this.#syntax?.parsers.close(),
    ]);
    // On Windows, a folder cannot be removed while a worker stands in it.
    await this.#packer?.close();
  }
}
