import { relativePath } from "../../base/files/paths.ts";
import type { Range } from "../../base/text/lines.ts";
import type { Name } from "../../docs-index/block.ts";
import type { Declaration } from "../../docs-index/docs-index.ts";
import type { FreeName } from "../../model/outline.ts";
import type { Guess, Reader } from "../draft.ts";

/** All the uses that some code makes of one name that it does not declare. */
export interface Use extends FreeName {
  /** The members that are read from it, if that is all that is done with it. */
  members: string[] | undefined;
  /** Its calls, in the code of the block that makes them. */
  calls: Range[];
}

/** What a name is taken to mean: another example's declaration, or code that we write. */
export type Supply = ({ declaration: Declaration } | { code: string; hasValue: boolean }) & {
  kind: "context" | "convention";
  guess?: Omit<Guess, "name"> | undefined;
};

export function useOfAll(names: readonly [Name, ...Name[]]): Use {
  const members = names.flatMap(({ member }) => member ?? []);
  return {
    name: names[0].name,
    asValue: names.some(({ asValue }) => asValue),
    asType: names.some(({ asType }) => asType),
    called: names.some(({ called }) => called),
    members: members.length === names.length ? members : undefined,
    calls: names.flatMap(({ call }) => call ?? []),
  };
}

/** Says where a name was borrowed from. */
export function borrowedFrom({ block: { source }, declared }: Declaration, reader: Reader): string {
  const { path, example } = source;
  const page = relativePath(reader.resolver.workspace.root.directory, path);
  const place = path === reader.source.path ? `line ${example.line}` : `${page}:${example.line}`;
  const module = declared.imported ? `"${declared.imported.specifier}", as in ` : "";
  return `\`${declared.name}\` was taken from ${module}the block at ${place}.`;
}
