import { rangeIn, type Excerpt } from "../../base/text/excerpt.ts";
import type { Include } from "../../model/include.ts";
import type { DocsSite, FencePlace, ShownFence } from "./docs-site.ts";

/** A fence as the sites show it: each reads what the last one gave. */
export function showFence(written: ShownFence, place: FencePlace): ShownFence {
  const { sites } = place;
  const fence = sites.reduce((shown, site) => site.readFence?.(shown, place) ?? shown, written);
  return { ...fence, code: showCode(fence.code, sites) };
}

export function showCode(code: Excerpt, sites: readonly DocsSite[]): Excerpt {
  return sites.reduce((shown, site) => site.readCode?.(shown) ?? shown, code);
}

/** All that a fence includes, in order. The ranges are in the document. */
export function includesOf({ code, include }: ShownFence, sites: readonly DocsSite[]): Include[] {
  if (include) return [include];
  return sites
    .flatMap((site) => site.includesInCode?.(code.text) ?? [])
    .sort((a, b) => a.start - b.start)
    .map((found) => ({ ...found, ...rangeIn(code, found) }));
}
