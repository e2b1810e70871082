import { mkdir, readFile, writeFile } from "node:fs/promises";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { bundled } from "../bundled.ts";
import { isLenient, isModule, type Graph, type Module } from "../graph/graph.ts";
import type { Frame, Thrown } from "../../protocol/job.ts";
import { guessRequires } from "../transform/compile.ts";
import { ModuleFolder } from "./folder.ts";
import { fileName } from "./links.ts";
import { HOST_FILE, rewrite, type Piece, type Rewritten } from "./rewrite.ts";

/** Loads the supplied modules that `entry` reaches, and whatever they name. */
async function gather(graph: Graph, entry: Module, role: Piece["role"]): Promise<{ pieces: Piece[]; data: Module[] }> {
  const pieces: Piece[] = [];
  const reached = new Set([entry]);
  for (const module of reached) {
    await module.loaded;
    const { source, path } = module;
    const targets = [...module.targets];
    if (source.supplied && "script" in source) {
      const named = (specifiers: string[], kind: "import" | "require"): Map<string, Module | Thrown> =>
        new Map(
          specifiers
            .filter((name) => !isBuiltin(name))
            .map((name) => [name, graph.resolve(name, path, kind, isLenient(module))]),
        );
      const [imports, requires] = [
        named(source.dynamicImports, "import"),
        named(guessRequires(source.code), "require"),
      ];
      pieces.push({ module, source, imports, requires, role: module === entry ? role : "module" });
      targets.push(...imports.values(), ...requires.values());
    }
    for (const target of targets) if (isModule(target)) reached.add(target);
  }
  await graph.prefetch([...reached]);
  return { pieces, data: [...reached].filter(({ source }) => source.supplied && source.format === "json") };
}

/** Writes a program, and returns a function that takes a frame in its files back to the code as supplied. */
export async function writeGraph(
  graph: Graph,
  entry: Module,
  file: string,
  supervised: boolean,
): Promise<(frame: Frame) => Frame[]> {
  const folder = new ModuleFolder(join(dirname(file), "modules"));
  const { pieces, data } = await gather(graph, entry, supervised ? "supervised entry" : "entry");
  const written = new Map<string, Rewritten & { path: string }>();
  for (const piece of pieces) {
    const result = rewrite(folder, piece);
    const name = piece.module === entry ? undefined : fileName(folder, piece.module);
    if (name) folder.add(name, result.text);
    written.set(name ? join(folder.path, name) : file, { ...result, path: piece.module.path });
  }
  for (const module of data) folder.add(fileName(folder, module), module.source.supplied!.code);
  if ([...written.values()].some(({ hosted }) => hosted)) {
    folder.add(HOST_FILE, await readFile(bundled("host"), "utf8"));
  }
  await mkdir(dirname(file), { recursive: true });
  await folder.write();
  // An entry that does not parse is written as it is, to fail as it would have.
  await writeFile(file, written.get(file)?.text ?? entry.source.supplied!.code);

  return (frame) => {
    const origin = written.get(frame.file);
    if (!origin) return frame.file.startsWith(dirname(file)) ? [] : [frame];
    const line = frame.line - origin.heading.length;
    const position = line > 0 ? { line } : origin.heading[frame.line - 1];
    return position ? [{ ...frame, ...position, file: origin.path }] : [];
  };
}
