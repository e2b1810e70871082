import type { Excerpt } from "../../base/text/excerpt.ts";
import type { ThrownValue } from "../../model/observation.ts";
import type { StatedThrow, Unchecked } from "../../model/stated.ts";
import { judgeMessage, restOfMessage, statedMessage } from "../error-message.ts";
import { HOLDS, unchecked, type Claim, type Observed, type Ruling, type StatedForm } from "../form.ts";
import { HOLDS_FOR_SOME } from "../reasons.ts";
import { expressionOf } from "../subject.ts";
import { readThrowWords } from "../throw-words.ts";

const QUOTED_MESSAGE =
  /^\s*(?:[:(,-]\s*)?(?:with (?:the )?message:? )?(?<quote>["'`])(?<message>(?:\\.|(?!\k<quote>|\\).)+)\k<quote>(?!\s*\w)/d;
/** As Node prints an error. In lower case it is as likely an explanation. */
const PLAIN_MESSAGE = /^: +(?=\p{Lu})/u;

/** A throw, with or without the error's name and message: `// throws RangeError("Too big")`. */
export const throwForm: StatedForm<StatedThrow> = {
  reads: ["throw"],

  read(claim) {
    const error = readError(claim.content);
    if (error.kind === "unchecked") return error;
    const isAwaited = expressionOf(claim)?.type === "AwaitExpression";
    if (claim.marker.name === "rejects" && !isAwaited) return unchecked("its statement has no `await`");
    const caught = catchable(claim);
    return "reason" in caught ? caught : { ...error, ...caught };
  },

  instrument: ({ keyword }) => ({ observe: "throw", keyword }),

  judge: judgeThrown,
};

/** What it takes to put a statement in a `try` block. */
export function catchable({ statement, isNested }: Claim): Pick<StatedThrow, "keyword"> | Unchecked {
  if (/^(?:Expression|Throw)Statement$/.test(statement.type)) return {};
  const canBecomeVar =
    statement.type === "VariableDeclaration" && !statement.declare && !statement.kind.includes("using");
  if (!canBecomeVar) return unchecked("it follows no expression or declaration");
  if (isNested) return unchecked("it follows a declaration in a block");
  const [start] = statement.range;
  return { keyword: { start, end: start + statement.kind.length } };
}

export function judgeThrown(stated: Omit<StatedThrow, "kind">, { thrown, returned }: Observed): Ruling {
  const { name } = stated;
  if (returned && stated.nested && thrown.length > 0) {
    return HOLDS_FOR_SOME;
  }
  if (returned) {
    return { kind: "expected-throw", message: `This is stated to throw${name ? ` ${name}` : ""}, but it did not.` };
  }
  const other = thrown.find((error) => !isStatedError(error, name));
  if (other) {
    const message = `This is stated to throw ${name ?? "an error of its own"}, but it threw ${other.text}`;
    const missing = other.undefinedName;
    return { kind: "expected-throw", message, ...(missing && { runCause: { kind: "undefined-name", name: missing } }) };
  }
  return thrown.map(({ text }) => judgeMessage(stated, text)).find((ruling) => ruling !== HOLDS) ?? HOLDS;
}

function readError(content: Excerpt): Pick<StatedThrow, "kind" | "name" | "message" | "written"> | Unchecked {
  const line = content.text.replace(/(?<!\s)\s*\n[^]*/, "");
  const words = readThrowWords(line);
  if (!words) return unchecked("it names no error");
  if (words.isConditional) return unchecked("it says when something throws, not that this does");

  const { name, end: restStart } = words;
  const rest = line.slice(restStart);
  const error = { kind: "throw", ...(name && { name }) } as const;
  const quoted = QUOTED_MESSAGE.exec(rest)?.indices?.groups?.message;
  if (quoted) {
    return { ...error, ...statedMessage(content, { start: restStart + quoted[0], end: restStart + quoted[1] }) };
  }
  const colon = name === undefined ? undefined : PLAIN_MESSAGE.exec(rest)?.[0];
  return colon ? { ...error, ...statedMessage(content, restOfMessage(line, restStart + colon.length)) } : error;
}

function isStatedError({ names }: ThrownValue, name: string | undefined): boolean {
  if (name !== undefined && !names.includes(name)) return false;
  // Where any error would do, a misspelt variable must not pass for the throw that was meant.
  const acceptsAnyError = name === undefined || name === "Error";
  return !(acceptsAnyError && names[0] === "ReferenceError");
}
