import { mkdirSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import type { SpecifierKind } from "@tskeptic/resolve";
import type { Frame } from "../../protocol/job.ts";
import { bundled } from "../base/bundled.ts";
import type { ModuleGraph } from "../graph/graph.ts";
import {
  importedModules,
  isLenient,
  isModule,
  isSupplied,
  type ImportTarget,
  type ModuleNode,
  type SuppliedNode,
} from "../graph/module-node.ts";
import { guessRequires } from "../transform/compile.ts";
import { ModuleFolder, writtenName } from "./folder.ts";
import { HOST_FILE, rewriteModule, type ModuleToWrite, type RewrittenModule } from "./rewrite.ts";

type EntryRole = Exclude<ModuleToWrite["role"], "module">;

interface WrittenFile extends RewrittenModule {
  originalPath: string;
}

/** Maps a frame in a written program back to the code as supplied. A frame in generated code maps to nothing. */
export type FrameMapper = (frame: Frame) => Frame | undefined;

function resolveAll(
  graph: ModuleGraph,
  importer: ModuleNode,
  specifiers: string[],
  kind: SpecifierKind,
): Map<string, ImportTarget> {
  const targets = new Map<string, ImportTarget>();
  for (const specifier of specifiers) {
    if (!isBuiltin(specifier)) {
      targets.set(specifier, graph.resolve(specifier, importer.path, kind, isLenient(importer)));
    }
  }
  return targets;
}

/** Loads the modules that `entry` reaches, and returns the supplied ones. The rest are on disk already. */
async function collectSupplied(
  graph: ModuleGraph,
  entry: SuppliedNode,
  entryRole: EntryRole,
): Promise<{ scripts: ModuleToWrite[]; json: SuppliedNode[] }> {
  const scripts: ModuleToWrite[] = [];
  const json: SuppliedNode[] = [];
  const reached = new Set<ModuleNode>([entry]);
  for (const module of reached) {
    await module.loaded;
    for (const target of importedModules(module)) reached.add(target);
    if (!isSupplied(module)) continue;
    const { source } = module;
    if (source.format === "json") json.push(module);
    if (!("script" in source)) continue;

    const imports = resolveAll(graph, module, source.dynamicImports, "import");
    const requires = resolveAll(graph, module, guessRequires(source.code), "require");
    scripts.push({ module, source, imports, requires, role: module === entry ? entryRole : "module" });
    for (const target of [...imports.values(), ...requires.values()].filter(isModule)) reached.add(target);
  }
  await graph.prefetch([...reached]);
  return { scripts, json };
}

function frameMapper(programFolder: string, written: Map<string, WrittenFile>): FrameMapper {
  return (frame) => {
    const file = written.get(frame.file);
    if (!file) return frame.file.startsWith(programFolder) ? undefined : frame;
    const line = frame.line - file.header.length;
    const position = line > 0 ? { line } : file.header[frame.line - 1]?.origin;
    return position && { ...frame, ...position, file: file.originalPath };
  };
}

/** Writes `entry` to `entryFile`, and the supplied modules that it reaches to `modules/` beside that. */
export async function writeGraph(
  graph: ModuleGraph,
  entry: SuppliedNode,
  entryFile: string,
  entryRole: EntryRole,
): Promise<FrameMapper> {
  const programFolder = dirname(entryFile);
  const folder = new ModuleFolder(join(programFolder, "modules"));
  const { scripts, json } = await collectSupplied(graph, entry, entryRole);

  const written = new Map<string, WrittenFile>();
  for (const script of scripts) {
    const file = { ...rewriteModule(folder, script), originalPath: script.module.path };
    if (script.module === entry) {
      written.set(entryFile, file);
    } else {
      const name = writtenName(script.module);
      folder.add(name, file.text);
      written.set(join(folder.path, name), file);
    }
  }
  for (const module of json) folder.add(writtenName(module), module.source.supplied.code);
  const usesHost = [...written.values()].some((file) => file.usesHost);
  if (usesHost) folder.add(HOST_FILE, await readFile(bundled("host"), "utf8"));

  // On a full disk, the asynchronous form gives ENOENT in place of the cause.
  mkdirSync(programFolder, { recursive: true });
  await folder.write();
  // An entry that does not parse is written as it is, so that the runtime reports its syntax error.
  await writeFile(entryFile, written.get(entryFile)?.text ?? entry.source.supplied.code);
  return frameMapper(programFolder, written);
}
