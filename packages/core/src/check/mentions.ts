import { dirname, resolve } from "node:path";
import type { JsonObject } from "../base/files/json.ts";
import type { Mentions } from "../compiler/compiler.ts";
import { JSX_PRAGMA, specifiersIn } from "../project/resolve/import-graph.ts";

/** Its groups are the kind of reference, and what it names. */
const REFERENCE = /^[ \t]*\/\/\/\s*<reference\b[^>\n]*?\b(path|types)\s*=\s*["']([^"'\n]+)/gm;
/** To augment a module does not bring it into the Program. */
const AUGMENTED_MODULE = /\bdeclare\s+module\s*["'][^"'\n]*["']/g;
const MAY_HAVE_JSX = /\.(?:tsx|jsx?)$/;

/** All that a file may bring into a Program, and perhaps more: a comment may look like an import. */
export function mentionsIn(file: string, text: string, options: JsonObject = {}): Mentions {
  const references = [...text.matchAll(REFERENCE)];
  const named = (kind: string): string[] => references.flatMap(([, its, name]) => (its === kind && name) || []);
  const imported = specifiersIn(text.replace(AUGMENTED_MODULE, ""));
  return {
    file,
    modules: [...new Set([...imported, ...jsxRuntimesOf(file, text, options)])],
    types: named("types"),
    paths: named("path").map((path) => resolve(dirname(file), path)),
  };
}

/** The compiler imports one of these unasked. */
function jsxRuntimesOf(file: string, text: string, { jsx, jsxImportSource }: JsonObject): string[] {
  const pragma = JSX_PRAGMA.exec(text)?.[1];
  if (!MAY_HAVE_JSX.test(file) || !(pragma ?? jsx)) return [];
  const source = pragma ?? (typeof jsxImportSource === "string" ? jsxImportSource : "react");
  return [`${source}/jsx-runtime`, `${source}/jsx-dev-runtime`];
}
