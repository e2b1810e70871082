import { resolve } from "node:path";
import { environmentOf, specifiersIn, type Environment, type Package, type Resolver } from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { DependencyGraph } from "./dependency-graph.ts";
import { affectsImport, type Impact } from "./impact.ts";

const NAMED_IMPORT = /\bimport\s+(?:type\s+)?\{([\w$\s,]*)\}\s*from\s*["']([^"'\n]+)["']/g;

export interface FileImport {
  file: string;
  /** The names that are imported. Unset, any export may be used. */
  names?: string[];
}

/** What a package's imports are traced under, where no run has its stages at hand. */
export function tracingEnvironment(pkg: Package, { workspace, cwd, flags }: Project): Promise<Environment> {
  return environmentOf(pkg, workspace, { tsconfig: flags.tsconfig && resolve(cwd, flags.tsconfig) });
}

/** The workspace's files that some code imports. They are added to `graph`, with all that they import in turn. */
export function traceCode(
  { path, text }: { path: string; text: string },
  graph: Pick<DependencyGraph, "addImport" | "addReferences">,
  resolver: Resolver,
): FileImport[] {
  return [
    ...importsIn(text).flatMap(({ specifier, names }) =>
      graph.addImport(specifier, path, resolver).map((file) => ({ file, names })),
    ),
    ...graph.addReferences(path, text, resolver).map((file) => ({ file })),
  ];
}

export function importsAffectedExport(imports: readonly FileImport[], impact: Impact): boolean {
  return imports.some(({ file, names }) => affectsImport(impact.files.get(file), names));
}

/** Only `import { a, b } from` gives names. Every other form of import may use any export. */
function importsIn(code: string): { specifier: string; names?: string[] }[] {
  const named: { specifier: string; names?: string[] }[] = [];
  const rest = code.replace(NAMED_IMPORT, (_, clause: string, specifier: string) => {
    named.push({ specifier, names: clause.match(/[\w$]+/g) ?? undefined });
    return "";
  });
  return [...named, ...specifiersIn(rest).map((specifier) => ({ specifier }))];
}
