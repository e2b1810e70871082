import type { Extraction } from "@tskeptic/core";
import type { Options } from "../options/options.ts";
import { compare } from "../model/order.ts";
import { candidatesOf, isAskedFor, isInShard, type Candidate } from "./candidate.ts";
import type { Project } from "./project.ts";

/** A run's examples, in the order of the report. */
export interface Selection {
  found: Candidate[];
  selected: Candidate[];
  passedOver: Candidate[];
  /** Whether the paths and filters match any example, be it in another shard. */
  matches: boolean;
}

/** Narrows what was extracted by the paths, the filters, the shard and `wanted`. */
export function select(
  extractions: ReadonlyMap<string, Extraction>,
  project: Project,
  options: Options,
  wanted: (candidate: Candidate) => boolean,
): Selection {
  const found = [...extractions]
    .flatMap(([path, extraction]) => candidatesOf(path, extraction, project))
    .sort((a, b) => compare(a.file, b.file));
  const askedFor = found.filter((candidate) => isAskedFor(candidate, project, options));
  const chosen = new Set(
    askedFor.filter((candidate) => isInShard(candidate, project, options.shard) && wanted(candidate)),
  );
  return {
    found,
    selected: [...chosen],
    passedOver: found.filter((candidate) => !chosen.has(candidate)),
    matches: askedFor.length > 0,
  };
}
