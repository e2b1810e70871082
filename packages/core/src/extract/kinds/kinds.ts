import { component } from "./component.ts";
import type { DocumentKind } from "./document-kind.ts";
import { markdown } from "./markdown.ts";
import { mdx } from "./mdx.ts";
import { source } from "./source.ts";

/** Every kind of document. A file is of the first kind that matches it. */
export const DOCUMENT_KINDS: readonly DocumentKind[] = [markdown, mdx, source, component];

export function isDocumentPath(path: string): boolean {
  return DOCUMENT_KINDS.some(({ files }) => files.test(path));
}

/** The public `extract` takes any path, and reads one that is of no kind as source. */
export function documentKindOf(path: string): DocumentKind {
  return DOCUMENT_KINDS.find(({ files }) => files.test(path)) ?? source;
}
