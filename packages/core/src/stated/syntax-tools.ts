import { parse } from "../syntax/parse.ts";
import { boundNames, nameOf, rangeOf, unwrapExport, walk } from "../syntax/tree.ts";
import type { SyntaxTools } from "./form.ts";

/** What the forms get of the parser, which they may not import. */
export const SYNTAX: SyntaxTools = { parse, boundNames, nameOf, rangeOf, unwrapExport, walk };
