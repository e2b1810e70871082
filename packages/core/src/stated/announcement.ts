// The comments that say that some code fails. A stated throw is one of them, and is read by the same grammar.
import { readThrowWords } from "./throw-words.ts";

const OPENING_MARKS = /^\/[/*](?:[\s*/^~<=>→⚠!-]|\uFE0F)*/u;
const CROSS_OR_DIRECTIVE = /[❌❎✗✘✖🚫⛔💥]|^@ts-expect-error\b/u;
/** `Error: ...`, `TypeError`, `TS2345`, `Invalid!`. In `Error handling` and `Errors are logged`, it is only a topic. */
const NAMES_ERROR =
  /^(?:(?:an? |type |ts |typescript |compiler? |compile-time |runtime |uncaught )*(?:errors?|[\w$]+error)\b(?! (?!(?:because|since|as|here|at|in|on|with|TS\d+)\b)\p{Ll})|ts ?\(?\d{4}|(?:invalid|wrong|incorrect|not ok)\b(?! \w))/iu;
/** Its group is what follows the verb. */
const THROWS = /\b(?:throws|rejects|(?:will|would|should|must) (?:throw|reject))\b\s*(.*)/i;
/** What may follow the verb in a comment that announces a throw, though it is too vague to state one. */
const HOW_OR_HOW_SOON = /^(?:after|before|once|due to|here|again|too|instead|right away|at once|\w+ly)\b/;
/** As a prompt or a console shows a throw. */
const UNCAUGHT = /^\W*Uncaught \w*(?:Error|Exception)\b/;
const FAILS =
  /\b(?:fails|errors out|(?:will|would|should|must) (?:fail|error)|is thrown|(?:not|n't|cannot) (?:compile|type-?check|work|allowed|assignable)|(?:type|compiler?|compile-time|compilation|typescript|is an?|causes an?|gives an?|raises an?|results in an?) error)\b|错误|錯誤|报错|失败|未通过|不通过|抛出|エラー|失敗|오류|에러|실패/i;
const DENIES =
  /(?:\b(?:no|not|never|without|avoids?|prevents?)|n't) (?:\w+ ){0,2}(?:\w*errors?|throw|fail|reject)|[✅✓✔]|\?\s*$/iu;
/** `err is an Error` tells what a variable holds. */
const HOLDS_ERROR = /^(?!(?:this|that|it|which|below|above|here)\b)`?[\w$.]+`? is an? error\b/i;
const OF_COMPILING = /compil|type-?check|type error|typescript|\bts ?\(?\d{4}|not exist|not a function/i;
/** As in "retry if it fails". */
const SUPPOSES = /\b(?:if|when|unless|until|whether|that|on)\b.*\b(?:fails|throws|rejects|thrown)\b/i;
/** As in "throws when it is empty". */
const SAYS_WHEN = /\b(?:fails|throws|rejects)\b.*\b(?:if|when|unless)\b/i;
/** A condition, or another outcome: "an Error or undefined". After a colon, such words are those of the error's message. */
const MAY_NOT_FAIL =
  /^[^:]*(?:\b(?:if|unless|in case)\b|error (?:or\b|\|)|(?:\bor|\|) (?:an? )?(?:\w*error|throws)\b)/i;

export interface Announcement {
  /** It speaks only of what happens when the code is run. */
  isOfThrow: boolean;
  /** It says when something fails. Above a statement, that is what the statement is there to handle. */
  isConditional: boolean;
}

/** What a comment, with its slashes, says of a failure; `undefined` if it announces none. */
export function announcementIn(comment: string): Announcement | undefined {
  const words = comment.replace(OPENING_MARKS, "");
  const throws = speaksOfThrow(words);
  const fails = NAMES_ERROR.test(words) || FAILS.test(words.replace(HOLDS_ERROR, ""));
  const isMarked = CROSS_OR_DIRECTIVE.test(words);
  if (!isMarked && (!(throws || fails) || DENIES.test(words))) return undefined;
  return {
    isOfThrow: throws && !OF_COMPILING.test(words),
    isConditional: SUPPOSES.test(words) || SAYS_WHEN.test(words) || (!isMarked && MAY_NOT_FAIL.test(words)),
  };
}

/** Whether some words say that an error is thrown, and do not just name one. */
export function speaksOfThrow(words: string): boolean {
  const afterVerb = THROWS.exec(words)?.[1];
  if (afterVerb === undefined) return UNCAUGHT.test(words);
  return readThrowWords(afterVerb) !== undefined || HOW_OR_HOW_SOON.test(afterVerb);
}
