import type { ChildProcess } from "node:child_process";
import { dirname, normalize } from "node:path";
import type * as Native from "typescript-native/async";
import type * as NativeFs from "typescript-native/fs";
import { reasonOf } from "../base/errors.ts";
import {
  ASSIGNED_EXPORT,
  CompilerError,
  emitOptions,
  emittedFrom,
  exportsByName,
  OptionsError,
  type Compiler,
  type Program,
  type ProgramSpec,
} from "./compiler.ts";
import { type Diagnostic } from "../model/checked.ts";

/** The JavaScript side of TypeScript 7: ours, which is bundled, or the project's. */
export type NativeClient = Pick<typeof Native, "API" | "SymbolFlags" | "TypeFormatFlags" | "DiagnosticCategory"> &
  Pick<typeof NativeFs, "createFileSystemLayer">;

type Guard = <T>(request: Promise<T>) => Promise<T>;

export async function nativeCompiler(
  client: NativeClient,
  tsserverPath: string | undefined,
  cwd: string,
): Promise<Compiler> {
  const api = new client.API({ cwd, tsserverPath });
  const { guard, stop } = await watchProcess(api);
  const snapshots = new WeakMap<Program, Native.Snapshot>();
  return {
    async createProgram({ config, options, roots, files, resolutions }: ProgramSpec, base?: Program): Promise<Program> {
      const json = { compilerOptions: { ...options, ...emitOptions(config) }, files: ["none.ts"] };
      const parsed = await guard(api.parseJsonConfigFileContent(json, { configDirectory: dirname(config) }));
      if (parsed.errors.length > 0) throw new OptionsError(parsed.errors.map(({ text }) => text).join(" "));
      const compilerOptions = { ...parsed.options, configFilePath: config };
      const entries = resolutions.map(({ specifier, directory, file }) => ({
        moduleName: specifier,
        containingDirectory: directory,
        result: { resolvedFileName: file },
      }));
      const moduleResolver = await guard(
        api.createModuleResolver(compilerOptions, { moduleResolutions: { fallback: "resolve", entries } }),
      );
      const changes = {
        fileSystem: client.createFileSystemLayer(Object.entries(files)),
        createPrograms: [{ rootFiles: roots, compilerOptions, options: { moduleResolver } }],
      } as const;
      const snapshot = await guard((base && snapshots.get(base)?.update(changes)) ?? api.createSnapshot(changes));
      const dispose = async (): Promise<void> =>
        void (await guard(Promise.all([snapshot.dispose(), moduleResolver.dispose()])));
      const program = { ...nativeProgram(snapshot.operation.createdPrograms[0], client, guard), dispose };
      snapshots.set(program, snapshot);
      return program;
    },
    close: stop,
  };
}

/** Starts the process. The client leaves requests pending for ever if its process dies, and has no public way to tell that it has. */
async function watchProcess(api: Native.API): Promise<{ guard: Guard; stop(): Promise<void> }> {
  const { client } = api as unknown as { client?: { connect?(): Promise<void>; process?: ChildProcess } };
  await client?.connect?.().catch((error: unknown) => {
    throw new CompilerError(`The TypeScript compiler could not be started: ${reasonOf(error)}`);
  });
  const child = client?.process;
  const waiting = new Set<(error: Error) => void>();
  let death: Error | undefined;
  const die = (cause: string): void => {
    death ??= new CompilerError(
      `The TypeScript compiler's process ${cause}, so the examples could not be checked. Run again; if it recurs, try --compiler project.`,
    );
    for (const reject of waiting) reject(death);
  };
  child?.once("exit", (code, signal) => die(signal ? `was killed by ${signal}` : `exited with code ${code}`));
  child?.stdin?.on("error", () => die("stopped listening"));
  return {
    guard: (request) =>
      new Promise((resolve, reject) => {
        if (death) reject(death);
        waiting.add(reject);
        const fail = (error: unknown): void =>
          reject(death ?? new CompilerError(`The TypeScript compiler failed: ${reasonOf(error)}`));
        void request.then(resolve, fail).finally(() => waiting.delete(reject));
      }),
    async stop() {
      die("was stopped");
      // It holds nothing worth saving, and a polite close would wait for it to release each snapshot.
      if (child) child.kill("SIGKILL");
      else await api.close();
    },
  };
}

function nativeProgram(
  program: Native.Program,
  { SymbolFlags, TypeFormatFlags, DiagnosticCategory }: NativeClient,
  guard: Guard,
): Omit<Program, "dispose"> {
  const { checker } = program.getProject();
  const errors = async (request: Promise<readonly Native.Diagnostic[]>, syntactic: boolean): Promise<Diagnostic[]> =>
    (await guard(request))
      .filter(({ category }) => category === DiagnosticCategory.Error)
      .map((item) => ({
        file: normalize(item.fileName ?? ""),
        start: item.pos,
        end: item.end,
        code: item.code,
        message: flatten(item, 0),
        syntactic,
      }));
  const readExports = async (file: string): Promise<Map<string, Native.Symbol>> => {
    const module = await checker.getSymbolOfSourceFile(file);
    if (!module) return new Map();
    const [declared, own] = await Promise.all([checker.getExportsOfModule(module), module.getExports()]);
    const assigned = [...own.values()].find(({ name }) => name === ASSIGNED_EXPORT);
    const members = assigned ? await checker.getPropertiesOfType(await checker.getTypeOfSymbol(assigned)) : [];
    return exportsByName([...(assigned ? own.values() : []), ...members, ...declared], assigned);
  };
  const exports = new Map<string, Promise<Map<string, Native.Symbol>>>();
  const exportsOf = (file: string): Promise<Map<string, Native.Symbol>> => {
    if (!exports.has(file)) exports.set(file, guard(readExports(file)));
    return exports.get(file)!;
  };
  return {
    fileNames: async () => (await guard(program.getSourceFileNames())).map((name) => normalize(name)),
    setupErrors: () => errors(program.getProgramDiagnostics(), false),
    // To the compiler, an empty list of files means all of them.
    parseErrors: async (files) => (files.length > 0 ? errors(program.getSyntacticDiagnostics(files), true) : []),
    typeErrors: async (files) => (files.length > 0 ? errors(program.getSemanticDiagnostics(files), false) : []),
    async emit(files) {
      if (files.length === 0) return {};
      const { outputFiles } = await guard(program.getJavaScriptEmit(files));
      const scripts = [...outputFiles].filter(([name]) => !name.endsWith(".map"));
      return Object.fromEntries(
        scripts.map(([name, { text, sourceFileName }]) => [
          normalize(sourceFileName!),
          emittedFrom(text, outputFiles.get(`${name}.map` as typeof name)?.text),
        ]),
      );
    },
    exportNames: async (file) => [...(await exportsOf(file)).keys()],
    async isValueExport(file, name) {
      const symbol = (await exportsOf(file)).get(name);
      const flags =
        symbol && (symbol.flags & SymbolFlags.Alias ? await guard(checker.getSymbolFlags(symbol, true)) : symbol.flags);
      return Boolean((flags ?? 0) & SymbolFlags.Value);
    },
    isGlobal: async (name, meaning) =>
      (await guard(
        checker.resolveName(name, meaning === "value" ? SymbolFlags.Value : SymbolFlags.Type | SymbolFlags.Namespace),
      )) !== undefined,
    async typeAt(file, offset) {
      const type = await guard(checker.getTypeAtPosition(file, offset));
      return type
        ? guard(checker.typeToString(type, undefined, TypeFormatFlags.NoTruncation | TypeFormatFlags.InTypeAlias))
        : "unknown";
    },
  };
}

function flatten({ text, messageChain = [] }: Native.Diagnostic, depth: number): string {
  return ["  ".repeat(depth) + text, ...messageChain.map((inner) => flatten(inner, depth + 1))].join("\n");
}
