import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  asCompiled,
  DECLARATION_FILE,
  distUrl,
  fileSourceMap,
  LineIndex,
  PROBE_SPECIFIER,
  runningFiles,
  TYPESCRIPT_FILE,
  type Checked,
  type PackageStages,
  type Unit,
} from "@tskeptic/core";
import { prepare, type ModuleHost, type Resolution, type SuppliedModule } from "tskeptic/runner";

export const PROBE: string = fileURLToPath(distUrl("probe.js"));

/** Gives the runner one package's resolution, and its source as JavaScript. */
export class UnitHost implements ModuleHost {
  /** Each path that the runner has asked for. */
  readonly loaded: Set<string> = new Set();
  #current: PackageStages | undefined;
  /** The files on no disk that Units import, by path. */
  readonly #virtual = new Map<string, SuppliedModule>();
  /** Their paths, by the name that they are imported under. */
  readonly #paths = new Map<string, string>();

  /** Each run has stages of its own, and gives them before its first job. */
  use(stages: PackageStages): void {
    this.#current = stages;
  }

  protected get stages(): PackageStages {
    if (!this.#current) throw new Error("A UnitHost was asked a question before it was given its stages.");
    return this.#current;
  }

  /** A consumer of the tarball has none of the project's conditions. */
  get conditions(): readonly string[] {
    const { resolver, tarballs } = this.stages.environment;
    return tarballs.size > 0 ? [] : resolver.conditions;
  }

  addFilesOf(unit: Unit, checked: Checked): void {
    const { emitted = {} } = checked;
    const [entry, ...files] = runningFiles(unit);
    const inCycle = isInCycle(unit, checked);
    // The block names the module that is checked, and must get the version of it that runs.
    if (inCycle) this.#paths.set(asCompiled(unit.main.path), entry.path);
    for (const { path, text } of inCycle ? [entry, ...files] : files) {
      const commonjs = path === unit.copy?.path ? !this.stages.library.isNodeModule(path) : unit.commonjs;
      const code = path.endsWith(".json") ? text : (emitted[path]?.code ?? "");
      this.#virtual.set(path, { code, commonjs });
      this.#paths.set(asCompiled(path), path);
    }
  }

  /** Returns their paths. */
  dropVirtualFiles(): string[] {
    const paths = [...this.#virtual.keys()];
    this.#virtual.clear();
    this.#paths.clear();
    return paths;
  }

  resolve(specifier: string, importer: string, kind: "import" | "require"): Resolution {
    if (specifier === PROBE_SPECIFIER) return PROBE;
    const { resolver } = this.stages.environment;
    const path = resolve(dirname(importer), specifier);
    const virtual = this.#paths.get(path);
    if (virtual !== undefined) return virtual;
    const withExtension = this.#paths.get(`${path}.js`) ?? this.#paths.get(`${path}.jsx`);
    if (withExtension && (kind === "require" || !resolver.needsExtensions(importer))) return withExtension;
    const consumer = resolver.consumerOf(specifier, importer, kind);
    return consumer ? { importer: join(consumer, basename(importer)) } : resolver.resolve(specifier, importer, kind);
  }

  async load(path: string): Promise<SuppliedModule | undefined> {
    if (this.#virtual.has(path)) return this.#virtual.get(path);
    this.loaded.add(path);
    if (DECLARATION_FILE.test(path)) return { code: "export {};" };
    const { library, environment } = this.stages;
    const { disk } = environment.resolver;
    if (!isCompiled(path)) return disk.isUnsaved(path) ? { code: disk.read(path) ?? "" } : undefined;
    const compiled = await library.compile(path);
    if ("error" in compiled) {
      const { line, column } = new LineIndex(disk.read(path) ?? "").positionAt(compiled.error.start);
      throw new SyntaxError(`${path}:${line}:${column} cannot be parsed: ${compiled.error.message}`);
    }
    return { ...(await this.supply(compiled.code, !library.isNodeModule(path))), map: fileSourceMap(compiled, path) };
  }

  /** Emitted code as the runner takes it. Parsing it is a good part of a run, so that is cached too. */
  async supply(code: string, commonjs: boolean): Promise<SuppliedModule> {
    const module = { code, commonjs };
    if (!this.stages.isCached) return module;
    const prepared = await this.stages.remember(["prepared", String(commonjs), code], () => prepare(module));
    return { ...module, prepared };
  }
}

/** Whether a named block that an example imports will import the example in turn, as it runs. */
export function isInCycle({ main, files }: Unit, { emitted }: Checked): boolean {
  const name = basename(asCompiled(main.path));
  return files.some(({ block, path }) => block && emitted?.[path]?.code.includes(name));
}

/** Whether the code that runs for a file on disk is the compiler's output. */
export function isCompiled(path: string): boolean {
  return TYPESCRIPT_FILE.test(path) || path.endsWith(".jsx");
}
