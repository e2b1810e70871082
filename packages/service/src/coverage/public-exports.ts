import {
  listedEntryPoints,
  patternEntryPoint,
  SOURCE_FILE,
  type ModuleFacts,
  type Package,
  type Parsers,
  type Resolver,
} from "@tskeptic/core";
import type { Project } from "../project/project.ts";

/** In place of one export's name: every export, as an entry point or `export * as name` gives. */
const ALL = "*";
/** In place of one export's name: every export but the default, as `export *` gives. */
const ALL_BUT_DEFAULT = "**";

/** A declaration that consumers can reach. */
export interface PublicExport {
  file: string;
  /** The name that it is declared under, which a re-export may change. */
  name: string;
  offset: number;
  documented: boolean;
  /** The doc comments that it has besides its declaration's: on a pattern that binds it, or where it is exported. */
  comments: { file: string; start: number; end: number }[];
}

/** An export of one of the package's files. */
type FileExport = ModuleFacts["exports"][number] & { file: string };

interface ExportContext {
  pkg: Package;
  project: Project;
  resolver: Resolver;
  parsers: Parsers;
}

/** Follows a package's entry points, through re-exports, to the declarations in its own source. */
export async function publicExports(context: ExportContext): Promise<PublicExport[]> {
  const reached = await exportsReached(entryFiles(context), ALL, context);
  const found = new Map<string, PublicExport>();
  for (const { file, declaration } of reached) {
    if (declaration) found.set(keyOf(file, declaration.name), { file, ...declaration, comments: [] });
  }

  for (const { file, name, from, comments } of reached) {
    // A comment on a namespace is not one on each thing in it.
    if (!comments || from?.name === ALL) continue;
    for (const behind of await exportsReached([file], name, context)) {
      const documented = behind.declaration && found.get(keyOf(behind.file, behind.declaration.name));
      if (!documented) continue;
      documented.documented = true;
      documented.comments.push(...comments.map((range) => ({ file, ...range })));
    }
  }
  return [...found.values()];
}

function keyOf(file: string, name: string): string {
  return `${file}\0${name}`;
}

/** The exports of some files that `name` stands for, and all that those re-export. */
async function exportsReached(files: readonly string[], name: string, context: ExportContext): Promise<FileExport[]> {
  const { pkg, project, resolver, parsers } = context;
  const reached: FileExport[] = [];
  const visited = new Set<string>();

  const isOwnSource = (file: string): boolean =>
    SOURCE_FILE.test(file) && !resolver.isInstalled(file) && resolver.ownerOf(file) === pkg;

  /** `wanted` is an export's name, `ALL` or `ALL_BUT_DEFAULT`. */
  async function visit(file: string, wanted: string): Promise<void> {
    const key = keyOf(file, wanted);
    if (visited.has(key) || !isOwnSource(file)) return;
    visited.add(key);

    const { exports, stars } = await parsers.facts(project.documents.get(file));
    const matching = exports.filter(({ name }) => isWanted(name, wanted));
    reached.push(...matching.map((item) => ({ ...item, file })));

    const reexports = matching.flatMap(({ from }) => from ?? []);
    const wantsMany = wanted === ALL || wanted === ALL_BUT_DEFAULT;
    // An export that the file names itself hides one of that name behind an `export *`.
    if (wantsMany || matching.length === 0) {
      for (const specifier of stars) reexports.push({ specifier, name: wantsMany ? ALL_BUT_DEFAULT : wanted });
    }
    await Promise.all(reexports.map(({ specifier, name }) => follow(specifier, file, name)));
  }

  async function follow(specifier: string, importer: string, wanted: string): Promise<void> {
    const target = resolver.resolve(specifier, importer, "types");
    if (typeof target === "string") await visit(target, wanted);
  }

  await Promise.all(files.map((file) => visit(file, name)));
  return reached;
}

function isWanted(name: string, wanted: string): boolean {
  if (wanted === ALL_BUT_DEFAULT) return name !== "default";
  return wanted === ALL || name === wanted;
}

/** The entry points that the package lists, and the source files that a pattern such as `./*` exposes. */
function entryFiles({ pkg, project, resolver }: ExportContext): string[] {
  const sources = project.documentsOf(pkg).filter((file) => SOURCE_FILE.test(file));
  const byPattern = sources.flatMap((file) => patternEntryPoint(pkg, file, resolver) ?? []);
  return [...listedEntryPoints(pkg, resolver), ...byPattern].map(({ file }) => file);
}
