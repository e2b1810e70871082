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

/** A declaration that consumers can reach. */
export interface PublicExport {
  file: string;
  /** In its own file. */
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
  const factsOf = (file: string): Promise<ModuleFacts> => parsers.facts(project.documents.get(file));

  /** `wanted` is one name, `*` for all, or `**` for all but the default, as `export *` gives. */
  const visit = async (file: string, wanted: string): Promise<void> => {
    if (
      visited.has(`${file}\0${wanted}`) ||
      !SOURCE_FILE.test(file) ||
      resolver.isInstalled(file) ||
      resolver.ownerOf(file) !== pkg
    )
      return;
    visited.add(`${file}\0${wanted}`);
    const follow = async (specifier: string, name: string): Promise<void> => {
      const target = resolver.resolve(specifier, file, "types");
      if (typeof target === "string") await visit(target, name);
    };
    const { exports, stars } = await factsOf(file);
    const matching = exports.filter(
      ({ name }) => wanted === "*" || name === wanted || (wanted === "**" && name !== "default"),
    );
    for (const { declaration } of matching)
      if (declaration) found.set(`${file}\0${declaration.name}`, { file, ...declaration });
    const onward = wanted.startsWith("*") ? "**" : matching.length === 0 && wanted;
    await Promise.all([
      ...matching.map(({ from }) => from && follow(from.specifier, from.name)),
      ...(onward ? stars.map((star) => follow(star, onward)) : []),
    ]);
  };

  const byPattern = project
    .documentsOf(pkg)
    .flatMap((file) => (SOURCE_FILE.test(file) && patternEntryPoint(pkg, file, resolver)) || []);
  await Promise.all([...listedEntryPoints(pkg, resolver), ...byPattern].map(({ file }) => visit(file, "*")));
  return [...found.values()];
}
