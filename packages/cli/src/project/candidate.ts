import {
  digest,
  isIgnored,
  relativePath,
  type Extraction,
  type Location,
  type Package,
  type Source,
} from "@tskeptic/core";
import type { Options } from "../options/options.ts";
import type { Project } from "./project.ts";

/** An example that has been found, and named. */
export interface Candidate extends Source {
  pkg: Package;
  /** As the report gives them. */
  file: string;
  name: string;
}

export function candidatesOf(path: string, extraction: Extraction, project: Project): Candidate[] {
  const [file, pkg] = [project.documents.nameOf(path), project.ownerOf(path)];
  return extraction.examples.map((example) => {
    return {
      path,
      extraction,
      example,
      pkg,
      file,
      name: `${file}${example.title && ` - ${example.title}`} (line ${example.line})`,
    };
  });
}

/** Where a problem is put that belongs to no one place in the example. */
export function openingOf({ path, example }: Source): Location {
  return { file: path, start: example.offset, end: example.offset };
}

/** Whether the flags and paths, but for `--shard`, ask for an example. */
export function isAskedFor({ path, name, example }: Candidate, project: Project, options: Options): boolean {
  const matches = (text: string): boolean =>
    options.exact ? name === text || name === `${text} (line ${example.line})` : name.includes(text);
  const [filters, skips] = [[options.filter ?? []].flat(), [options.skip ?? []].flat()];
  if (project.selected.get(path)?.every((line) => line < example.line || line > example.lastLine)) return false;
  if (options.ignored && !options.includeIgnored && !isIgnored(example.attributes)) return false;
  return (filters.length === 0 || filters.some(matches)) && !skips.some(matches);
}

/** A share depends on the example's document and code alone, so it is the same on every machine and as lines move. */
export function isInShard({ path, example }: Candidate, project: Project, shard: string | undefined): boolean {
  if (!shard) return true;
  const [index, count] = shard.split("/").map(Number);
  const hash = digest([relativePath(project.workspace.root.directory, path), example.title, example.code.text]);
  return parseInt(hash.slice(0, 12), 16) % count! === index! - 1;
}
