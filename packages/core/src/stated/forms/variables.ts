import { withoutSuffixes } from "../../model/suffix.ts";
import type { Node } from "../../syntax/tree.ts";
import { judgeComparison, renamedIn, requestComparison, type StatedCode } from "../evaluated.ts";
import type { Claim, StatedForm } from "../form.ts";
import { judgeValues } from "../judge-values.ts";
import { BARE_MARKER } from "../markers.ts";
import { readExpression } from "../read-expression.ts";
import { readValue } from "../read-value.ts";
import { expressionOf } from "../subject.ts";

export interface StatedVariables extends StatedCode {
  kind: "variables";
}

declare module "../../model/stated.ts" {
  interface StatedByKind {
    variables: StatedVariables;
  }
}

const CONSTANTS = new Set(["undefined", "NaN", "Infinity"]);

/** A variable of the example, or a literal with such variables in it: `// => [zeus, ra]`. They are only read. */
export const variablesForm: StatedForm<StatedVariables> = {
  reads: ["value"],

  read(claim) {
    // A lone word is prose unless an arrow points at it.
    const opening = claim.marker.isArrow ? /^\s*(?:[[{]|[A-Za-z_$][\w$]*\s*(?:$|[\n,;.(]))/ : /^\s*[[{]/;
    if (!opening.test(claim.content.text)) return undefined;
    const variables = variablesBefore(claim);
    return readValue(claim, (text) => {
      const mentionsVariable = text.split(/[^\w$]+/).some((word) => variables.has(word));
      const found = mentionsVariable ? readExpression(text, claim.syntax) : undefined;
      if (!found || !isData(found.node, variables) || repeatsSubject(text.slice(0, found.end), claim)) return undefined;
      return { fields: { kind: "variables", renamed: renamedIn(claim) }, end: found.end };
    });
  },

  instrument: requestComparison,

  judge: (stated, observed) => judgeValues(stated, observed, (actual) => judgeComparison(stated, actual)),
};

function variablesBefore({ variables, statement, syntax, marker }: Claim): Set<string> {
  const names = new Set(variables().keys());
  for (const name of syntax.boundNames(syntax.unwrapExport(statement))) names.delete(withoutSuffixes(name));
  // `// [key, value]` may describe what is returned.
  return marker === BARE_MARKER && statement.type === "ReturnStatement" ? new Set() : names;
}

/** `list; // => list` could not fail. */
function repeatsSubject(text: string, claim: Claim): boolean {
  const expression = expressionOf(claim);
  return expression !== undefined && withoutSuffixes(claim.code.slice(...expression.range)) === text.trim();
}

/** Whether evaluating a node can do nothing but read variables. */
function isData(node: Node | null, variables: ReadonlySet<string>): boolean {
  switch (node?.type) {
    case "Literal":
      return true;
    case "Identifier":
      return variables.has(node.name) || CONSTANTS.has(node.name);
    case "UnaryExpression":
      return node.operator === "-" && node.argument.type === "Literal";
    case "ArrayExpression":
      return node.elements.every((element) => isData(element, variables));
    case "ObjectExpression":
      return node.properties.every((property) => isData(property, variables));
    case "Property":
      // `{ name, age }` lists keys as often as it names variables.
      return !node.computed && !node.shorthand && isData(node.value, variables);
    default:
      return false;
  }
}
