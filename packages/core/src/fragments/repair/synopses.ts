// Calls that show which arguments are optional: `round(value, precision?)` and `round(value[, precision])`.
import { insertion, removal, type Edit } from "../../base/text/edit.ts";
import { concat, slice, type Excerpt } from "../../base/text/excerpt.ts";
import { ELISION, withEdits, type Claim, type Repair } from "./repaired.ts";
import { afterGroup, argumentsAt, type Token } from "./tokens.ts";

/** Stands for any argument. Unlike an ellipsis, it excuses no wrong number of them. */
const PARAMETER = "__parameter";

interface Synopsis {
  claim: Claim;
  edits: Edit[];
  /** The call with only the arguments that it shows as required. */
  shortest: Excerpt;
}

/** Such a call must compile with any values, and without the optional ones. */
export const synopses: Repair = (broken) => {
  const calls = broken.tokens.flatMap((_, index) => synopsisAt(index, broken.tokens, broken.code) ?? []);
  if (calls.length === 0) return [];
  const edits = [...calls.flatMap((call) => call.edits), insertion(broken.code.text.length, "\n")];
  const repaired = withEdits(broken, edits);
  const code = concat(repaired.code, ...calls.map(({ shortest }) => shortest));
  return [{ ...repaired, code, synopses: calls.map(({ claim }) => claim) }];
};

export const optionalBrackets: Repair = (broken) => {
  const { tokens } = broken;
  const brackets = tokens.flatMap((token, index) => {
    const opensOption = token.text === "[" && tokens[index + 1]?.text === ",";
    return opensOption ? [token, tokens[(afterGroup(tokens, index) ?? 0) - 1] ?? token] : [];
  });
  return brackets.length > 0 ? [withEdits(broken, brackets.map(removal), ELISION)] : [];
};

function synopsisAt(index: number, tokens: readonly Token[], code: Excerpt): Synopsis | undefined {
  const textAt = (at: number): string => tokens[at]?.text ?? "";
  const name = tokens[index];
  if (!name?.isName || textAt(index + 1) !== "(" || textAt(index - 1) === "function") return undefined;
  const list = argumentsAt(tokens, index + 1);
  const required = list.findIndex(([, mark, ...rest]) => mark?.text === "?" && rest.length === 0);
  const isDeclaration = [":", "{", "=>"].includes(textAt(afterGroup(tokens, index + 1) ?? -1));
  if (required < 0 || isDeclaration || list.flat().some(({ text }) => text === ":")) return undefined;

  let first = index;
  while (textAt(first - 1) === "." && tokens[first - 2]?.isName) first -= 2;
  const callee = slice(code, { start: (tokens[first] ?? name).start, end: name.end });
  const isPlain = !["new", ".", "?."].includes(textAt(first - 1));
  return {
    claim: { name: slice(code, name), owner: first < index ? textAt(index - 2) : undefined },
    edits: list.flatMap(parameterEdit),
    shortest: isPlain ? concat(";", callee, `(${Array(required).fill(PARAMETER).join(", ")});\n`) : concat(),
  };
}

function parameterEdit([name, mark, ...rest]: readonly Token[]): Edit[] {
  const isLoneName = name?.isName && rest.length === 0 && (!mark || mark.text === "?");
  return isLoneName ? [{ start: name.start, end: (mark ?? name).end, text: PARAMETER }] : [];
}
