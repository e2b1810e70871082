import type { ThrownValue } from "../../model/observation.ts";
import type { StatedThrow, Unchecked } from "../../model/stated.ts";
import { HOLDS, unchecked, type StatedForm } from "../form.ts";

/** "a RangeError", "`errors.NotFound`". A capitalised word with more words after it is prose, unless it ends in Error. */
const NAMED_ERROR =
  /^(?:an? |new )?`?(?:\w+\.)*(?<name>\$?[A-Z]\w*)`?(?=\s*$|[:(,.;!]|\s+(?![A-Za-z])|(?<=Error|Exception)\b)/;
const ANY_ERROR = /^(?:an? )?(?:error|exception)\b/;
const CONDITION = /^\s*(?:only )?(?:if|when|unless|on|for|in)\b/;
const EXPLANATION = /^(?:because|since|as|with)\b/;

/** A throw, with or without the error's name: `// throws RangeError`. */
export const throwForm: StatedForm<StatedThrow> = {
  reads: ["throw"],

  read({ content, statement }) {
    const [firstLine = ""] = content.text.split("\n");
    const error = readError(firstLine.trim());
    if (error.kind === "unchecked") return error;
    if (statement.type === "ExpressionStatement" || statement.type === "ThrowStatement") return error;

    const canBecomeVar =
      statement.type === "VariableDeclaration" && !statement.declare && !statement.kind.includes("using");
    if (!canBecomeVar) return unchecked("it follows no expression or declaration");
    const [start] = statement.range;
    return { ...error, keyword: { start, end: start + statement.kind.length } };
  },

  instrument: ({ keyword }) => ({ observe: "throw", keyword }),

  judge({ name }, { thrown, returned }) {
    if (returned) {
      return { kind: "expected-throw", message: `This is stated to throw${name ? ` ${name}` : ""}, but it did not.` };
    }
    const other = thrown.find((error) => !isStatedError(error, name));
    if (!other) return HOLDS;
    const message = `This is stated to throw ${name ?? "an error of its own"}, but it threw ${other.text}`;
    return { kind: "expected-throw", message };
  },
};

function readError(line: string): Pick<StatedThrow, "kind" | "name"> | Unchecked {
  const mention = NAMED_ERROR.exec(line) ?? ANY_ERROR.exec(line);
  const rest = mention ? line.slice(mention[0].length) : line;
  if (CONDITION.test(rest)) return unchecked("it says when something throws, not that this does");
  // As in "throws away the rest".
  const isProse = !mention && /^\p{Ll}/u.test(line) && !EXPLANATION.test(line);
  if (isProse) return unchecked("it names no error");
  const name = mention?.groups?.name;
  return { kind: "throw", ...(name && { name }) };
}

function isStatedError({ names }: ThrownValue, name: string | undefined): boolean {
  if (name !== undefined && !names.includes(name)) return false;
  // Where any error would do, a misspelt variable must not pass for the throw that was meant.
  const acceptsAnyError = name === undefined || name === "Error";
  return !(acceptsAnyError && names[0] === "ReferenceError");
}
