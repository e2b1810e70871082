import { linesOf } from "../base/text/lines.ts";
import type { Node } from "../syntax/tree.ts";
import type { SyntaxTools } from "./form.ts";

/** Where prose may begin after an expression. */
const PROSE = / \(|, | [-–—] | ?\/\/ /g;
const MAX_LINES = 100;

/** The expression that a text begins with: the shortest run of lines that parses as one, less any prose after it. */
export function readExpression(text: string, syntax: SyntaxTools): { node: Node; end: number } | undefined {
  for (const line of linesOf(text).slice(0, MAX_LINES)) {
    const continuesBelow = /^\s*\.\w/.test(text.slice(line.end));
    if (continuesBelow) continue;
    const proseStarts = Array.from(line.text.matchAll(PROSE), ({ index }) => line.start + index);
    for (const end of [line.end, ...proseStarts.slice(-3)]) {
      const found = asExpression(text.slice(0, end).replace(/[;.]\s*$/, ""), syntax);
      if (found) return found;
    }
    const isClosed = line.text.trim() !== "" && !hasOpenBracket(text.slice(0, line.end));
    if (isClosed) return undefined;
  }
  return undefined;
}

function hasOpenBracket(text: string): boolean {
  return text.split(/[([{]/).length > text.split(/[)\]}]/).length;
}

/** In a list, a text that closes the bracket early or adds a second item shows itself, and so stays text. */
function asExpression(text: string, { parse }: SyntaxTools): { node: Node; end: number } | undefined {
  const { program, error } = parse(`[${text}\n]`, "ts");
  const [statement, extra] = program?.body ?? [];
  if (error || extra || statement?.type !== "ExpressionStatement") return undefined;
  const { expression } = statement;
  const [node, second] = expression.type === "ArrayExpression" ? expression.elements : [];
  if (!node || second !== undefined || node.type === "SpreadElement") return undefined;
  const nodeEnd = node.range[1] - "[".length;
  // A node's range leaves out the brackets around it.
  return { node, end: nodeEnd + (/^(?:\s*\))*/.exec(text.slice(nodeEnd))?.[0].length ?? 0) };
}
