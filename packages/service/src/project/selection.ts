import { digest, isIgnored, relativePath, type Extraction } from "@tskeptic/core";
import { compare } from "../model/order.ts";
import type { Options } from "../options/options.ts";
import { parseShard } from "../options/value-types.ts";
import { candidatesOf, type Candidate } from "./candidate.ts";
import type { Project } from "./project.ts";

/** A run's examples, in the order of the report. */
interface ExampleSelection {
  /** Every example in the documents that were read. */
  found: Candidate[];
  selected: Candidate[];
  /** Those found and not selected. */
  passedOver: Candidate[];
  /** Whether the paths and filters match any example, even one in another shard. */
  matches: boolean;
}

/** Narrows what was extracted by the paths, the filters, the shard and `wanted`. */
export function select(
  extractions: ReadonlyMap<string, Extraction>,
  project: Project,
  options: Options,
  wanted: (candidate: Candidate) => boolean,
): ExampleSelection {
  const found = [...extractions]
    .flatMap(([path, extraction]) => candidatesOf(path, extraction, project))
    .sort((a, b) => compare(a.file, b.file));
  const askedFor = found.filter((candidate) => isAskedFor(candidate, project, options));
  const shard = options.shard ? parseShard(options.shard) : undefined;
  const inShard = shard
    ? askedFor.filter((candidate) => shardOf(candidate, project, shard.count) === shard.index)
    : askedFor;
  const chosen = new Set(inShard.filter(wanted));
  return {
    found,
    selected: [...chosen],
    passedOver: found.filter((candidate) => !chosen.has(candidate)),
    matches: askedFor.length > 0,
  };
}

/** Whether the paths and the flags, apart from `--shard`, ask for an example. */
function isAskedFor({ path, name, example, pkg }: Candidate, project: Project, options: Options): boolean {
  if (!project.asksFor(path, pkg)) return false;

  const lines = project.selected.get(path);
  const isOnNamedLine = lines?.some((line) => line >= example.line && line <= example.lastLine);
  if (lines && !isOnNamedLine) return false;

  const wantsOnlyIgnored = options.ignored && !options.includeIgnored;
  if (wantsOnlyIgnored && !isIgnored(example.attributes)) return false;

  // An exact name may leave out the line, which changes whenever the document is edited.
  const matches = (text: string): boolean =>
    options.exact ? name === text || name === `${text} (line ${example.line})` : name.includes(text);
  const filters = [options.filter ?? []].flat();
  const skips = [options.skip ?? []].flat();
  const passesFilters = filters.length === 0 || filters.some(matches);
  return passesFilters && !skips.some(matches);
}

/**
 * Which of `count` shards an example is in, from 1. That depends only on its document's path, its title and its code,
 * so it is the same on every machine and when lines move.
 */
function shardOf({ path, example }: Candidate, project: Project, count: number): number {
  const hash = digest([relativePath(project.workspace.root.directory, path), example.title, example.code.text]);
  // Twelve hexadecimal digits fit in a number exactly.
  return (parseInt(hash.slice(0, 12), 16) % count) + 1;
}
