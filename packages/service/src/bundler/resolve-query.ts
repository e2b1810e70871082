import { assetKindOf, splitQuery, type Resolver } from "@tskeptic/core";
import type { Resolution } from "tskeptic/runner";

/** Resolves a specifier such as `./note.txt?raw` to its file's path with that query; `undefined` for any other. */
export function resolveWithQuery(specifier: string, importer: string, resolver: Resolver): Resolution {
  const { path, query } = splitQuery(specifier);
  if (!query || !assetKindOf(specifier)) return undefined;
  // The runner would find a dependency's file too, but would not tell its host of the query.
  const file = resolver.resolveAnywhere(path, importer);
  return typeof file === "string" ? file + query : file;
}
