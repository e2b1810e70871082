import {
  listedEntryPoints,
  patternEntryPoint,
  SOURCE_FILE,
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
}

/** Follows a package's entry points, through re-exports, to the declarations in its own source. */
export async function publicExports(
  pkg: Package,
  project: Project,
  resolver: Resolver,
  parsers: Parsers,
): Promise<PublicExport[]> {
  const found = new Map<string, PublicExport>();
  const visited = new Set<string>();

  const isOwnSource = (file: string): boolean =>
    SOURCE_FILE.test(file) && !resolver.isInstalled(file) && resolver.ownerOf(file) === pkg;

  /** `wanted` is an export's name, `ALL` or `ALL_BUT_DEFAULT`. */
  async function visit(file: string, wanted: string): Promise<void> {
    const key = `${file}\0${wanted}`;
    if (visited.has(key) || !isOwnSource(file)) return;
    visited.add(key);

    const { exports, stars } = await parsers.facts(project.documents.get(file));
    const matching = exports.filter(({ name }) => isWanted(name, wanted));
    for (const { declaration } of matching) {
      if (declaration) found.set(`${file}\0${declaration.name}`, { file, ...declaration });
    }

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

  await Promise.all(entryFiles(pkg, project, resolver).map((file) => visit(file, ALL)));
  return [...found.values()];
}

function isWanted(name: string, wanted: string): boolean {
  if (wanted === ALL_BUT_DEFAULT) return name !== "default";
  return wanted === ALL || name === wanted;
}

/** The entry points that the package lists, and the source files that a pattern such as `./*` exposes. */
function entryFiles(pkg: Package, project: Project, resolver: Resolver): string[] {
  const sources = project.documentsOf(pkg).filter((file) => SOURCE_FILE.test(file));
  const byPattern = sources.flatMap((file) => patternEntryPoint(pkg, file, resolver) ?? []);
  return [...listedEntryPoints(pkg, resolver), ...byPattern].map(({ file }) => file);
}
