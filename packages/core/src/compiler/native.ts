import { dirname, normalize } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type * as Native from "typescript-native/async";
import type * as NativeFs from "typescript-native/fs";
import { getOrCreate } from "../base/collections.ts";
import { reasonOf } from "../base/errors.ts";
import type { Diagnostic, Emitted } from "../model/checked.ts";
import {
  ASSIGNED_EXPORT,
  CompilerError,
  emitOptions,
  emittedFrom,
  exportsByName,
  OptionsError,
  referencedFiles,
  type Compiler,
  type Mentions,
  type Program,
  type ProgramSpec,
} from "./compiler.ts";
import { toDeprecation, toDiagnostic } from "./native-diagnostics.ts";
import { resolutionTable, type NativeOptions } from "./native-resolutions.ts";
import { NativeProcess, type TscCommand } from "./native-process.ts";
import type { Oracle } from "./oracle.ts";
import { answer } from "./questions.ts";

/** The JavaScript side of TypeScript 7: ours, which is bundled, or the project's. */
export type NativeClient = Pick<
  typeof Native,
  "API" | "ModuleKind" | "TypeFormatFlags" | "DiagnosticCategory" | keyof Oracle["enums"]
> &
  Pick<typeof NativeFs, "createFileSystemLayer">;

/** Starts TypeScript 7. */
export async function nativeCompiler(client: NativeClient, command: TscCommand, cwd: string): Promise<Compiler> {
  const transport = await NativeProcess.start(command, cwd);
  const api = new client.API({ transport });
  const snapshots = new WeakMap<Program, Native.Snapshot>();
  return {
    async createProgram(spec, base) {
      const compilerOptions = await parseOptions(api, spec);
      const moduleResolver = await createResolver(api, compilerOptions, spec, client);
      const changes = {
        fileSystem: client.createFileSystemLayer(Object.entries(spec.files)),
        createPrograms: [{ rootFiles: spec.roots, compilerOptions, options: { moduleResolver } }],
        // Otherwise it refuses to complete a name until it has indexed all that could be imported.
        userPreferences: { includeCompletionsForModuleExports: false, includeCompletionsForImportStatements: false },
      } as const;
      const baseSnapshot = base && snapshots.get(base);
      const snapshot = await answerTo(baseSnapshot ? baseSnapshot.update(changes) : api.createSnapshot(changes));
      const program: Program = {
        ...nativeProgram(snapshot.operation.createdPrograms[0], client),
        async dispose() {
          await answerTo(Promise.all([snapshot.dispose(), moduleResolver.dispose()]));
        },
      };
      snapshots.set(program, snapshot);
      return program;
    },
    close() {
      transport.close();
      return Promise.resolve();
    },
  };
}

/** Awaits a request to the compiler, and makes any failure of it a `CompilerError`. */
async function answerTo<T>(request: Promise<T>): Promise<T> {
  try {
    return await request;
  } catch (error) {
    if (error instanceof CompilerError) throw error;
    throw new CompilerError(`The TypeScript compiler failed: ${reasonOf(error)}`, { cause: error });
  }
}

async function parseOptions(api: Native.API, { config, options }: ProgramSpec): Promise<NativeOptions> {
  // With no `files`, the compiler would search the folder for some.
  const json = { compilerOptions: { ...options, ...emitOptions(config) }, files: ["none.ts"] };
  const parsed = await answerTo(api.parseJsonConfigFileContent(json, { configDirectory: dirname(config) }));
  if (parsed.errors.length > 0) throw new OptionsError(parsed.errors.map(({ text }) => text).join(" "));
  return { ...parsed.options, configFilePath: config };
}

async function createResolver(
  api: Native.API,
  options: NativeOptions,
  { resolutions }: ProgramSpec,
  client: NativeClient,
): Promise<Native.ModuleResolver> {
  const entries = await answerTo(resolutionTable(api, options, resolutions, client));
  return answerTo(api.createModuleResolver(options, { moduleResolutions: { fallback: "resolve", entries } }));
}

function nativeProgram(program: Native.Program, client: NativeClient): Omit<Program, "dispose"> {
  const { SymbolFlags, TypeFormatFlags, DiagnosticCategory } = client;
  const { checker } = program.getProject();
  const errorsOf = async (
    request: Promise<readonly Native.Diagnostic[]>,
    syntactic: boolean,
  ): Promise<Diagnostic[]> => {
    const all = await answerTo(request);
    const errors = all.filter(({ category }) => category === DiagnosticCategory.Error);
    return errors.map((error) => toDiagnostic(error, syntactic));
  };
  const exportsByFile = new Map<string, Promise<Map<string, Native.Symbol>>>();
  const exportsOf = (file: string): Promise<Map<string, Native.Symbol>> =>
    getOrCreate(exportsByFile, file, () => answerTo(readExports(checker, file)));
  let byKey: Promise<Map<string, string>> | undefined;
  const oracle: Oracle = {
    checker,
    enums: client,
    sourceFile: sourceFileReader(program),
    async fileOf({ path }: Native.NodeHandle) {
      byKey ??= fileNamesByKey(program);
      return (await byKey).get(path) ?? path;
    },
    async modifiersOf(handle: Native.NodeHandle) {
      const node = (await handle.resolve()) as { modifierFlags?: number } | undefined;
      return node?.modifierFlags ?? 0;
    },
    partsOf: (type: Native.UnionOrIntersectionType) => type.getTypes(),
    aliasArgumentsOf: (type: Native.Type) => type.getAliasTypeArguments(),
  };

  return {
    ask: (question, file, range) => answerTo(answer(question, file, range, oracle)),
    assistant: async () => (await import("./assist/assistant.ts")).assistantFor(program, answerTo),
    async fileNames() {
      const names = await answerTo(program.getSourceFileNames());
      return names.map((name) => normalize(name));
    },
    async scriptsAmong(files) {
      const modules = await answerTo(Promise.all(files.map((file) => checker.getSymbolOfSourceFile(file))));
      return files.filter((_, index) => !modules[index]);
    },
    resolveMentions: (files) => answerTo(Promise.all(files.map((file) => resolveMentions(program, file, client)))),
    setupErrors: () => errorsOf(program.getProgramDiagnostics(), false),
    // To the compiler, an empty list of files means all of them.
    parseErrors: async (files) => (files.length > 0 ? errorsOf(program.getSyntacticDiagnostics(files), true) : []),
    typeErrors: async (files) => (files.length > 0 ? errorsOf(program.getSemanticDiagnostics(files), false) : []),
    async deprecations(files) {
      const suggestions = files.length > 0 ? await answerTo(program.getSuggestionDiagnostics(files)) : [];
      const uses = suggestions.filter(({ reportsDeprecated }) => reportsDeprecated);
      return answerTo(Promise.all(uses.map((use) => toDeprecation(use, checker, oracle))));
    },
    async emit(files) {
      if (files.length === 0) return {};
      const { outputFiles } = await answerTo(program.getJavaScriptEmit(files));
      return emittedBySource(outputFiles);
    },
    exportNames: async (file) => [...(await exportsOf(file)).keys()],
    async isValueExport(file, name) {
      const symbol = (await exportsOf(file)).get(name);
      if (!symbol) return false;
      const isAlias = (symbol.flags & SymbolFlags.Alias) !== 0;
      const flags = isAlias ? await answerTo(checker.getSymbolFlags(symbol, true)) : symbol.flags;
      return (flags & SymbolFlags.Value) !== 0;
    },
    async isGlobal(name, meaning) {
      const request =
        meaning === "value"
          ? checker.resolveName(name, SymbolFlags.Value)
          : checker.resolveName(name, SymbolFlags.Type | SymbolFlags.Namespace);
      return (await answerTo(request)) !== undefined;
    },
    async typeAt(file, offset) {
      const type = await answerTo(checker.getTypeAtPosition(file, offset));
      if (!type) return "unknown";
      return answerTo(
        checker.typeToString(type, undefined, TypeFormatFlags.NoTruncation | TypeFormatFlags.InTypeAlias),
      );
    },
  };
}

/**
 * Each file comes in a message of its own. Those that are asked for in one turn of the event loop are given out
 * together, so that the client can batch the questions about them.
 */
function sourceFileReader(program: Native.Program): Oracle["sourceFile"] {
  const files = new Map<string, ReturnType<Native.Program["getSourceFile"]>>();
  let allArrived: Promise<unknown> = Promise.resolve();
  return (path) =>
    getOrCreate(files, path, async () => {
      const file = program.getSourceFile(path);
      allArrived = Promise.allSettled([allArrived, file]);
      await nextTurn();
      await allArrived;
      return file;
    });
}

/** A node knows its file by a key, which is in lower case where the file system ignores case. */
async function fileNamesByKey(program: Native.Program): Promise<Map<string, string>> {
  const names = await program.getSourceFileNames();
  return new Map(names.map((name) => [program.getCanonicalFileName(name), normalize(name)]));
}

/** The compiler answers only for what the file really imports, and in the mode that it does. The client batches these. */
async function resolveMentions(
  program: Native.Program,
  { file, modules, types, paths }: Mentions,
  { ModuleKind }: NativeClient,
): Promise<string[]> {
  const requests = [ModuleKind.ESNext, ModuleKind.CommonJS, ModuleKind.None].flatMap((mode) => [
    ...modules.map((name) => program.getResolvedModule(file, name, mode)),
    ...types.map((name) => program.getResolvedTypeReferenceDirective(file, name, mode)),
  ]);
  const results = await Promise.all(requests);
  const resolved = results.flatMap((result) => (result?.resolvedFileName ? normalize(result.resolvedFileName) : []));
  return [...resolved, ...paths.flatMap(referencedFiles)];
}

async function readExports(checker: Native.Checker, file: string): Promise<Map<string, Native.Symbol>> {
  const module = await checker.getSymbolOfSourceFile(file);
  if (!module) return new Map();
  const [declared, own] = await Promise.all([checker.getExportsOfModule(module), module.getExports()]);
  const assigned = [...own.values()].find(({ name }) => name === ASSIGNED_EXPORT);
  if (!assigned) return exportsByName(declared, undefined);
  const members = await checker.getPropertiesOfType(await checker.getTypeOfSymbol(assigned));
  return exportsByName([...own.values(), ...members, ...declared], assigned);
}

function emittedBySource(outputs: ReadonlyMap<string, Native.EmitOutputFile>): Record<string, Emitted> {
  const emitted: Record<string, Emitted> = {};
  for (const [name, { text, sourceFileName }] of outputs) {
    if (name.endsWith(".map")) continue;
    if (!sourceFileName) throw new Error(`The compiler emitted ${name} and named no source for it.`);
    emitted[normalize(sourceFileName)] = emittedFrom(text, outputs.get(`${name}.map`)?.text);
  }
  return emitted;
}
