// The words after "throws". A stated throw and a comment that only announces one are both read by this grammar.

/** "a RangeError", "`errors.NotFound`". A capitalised word with more words after it is prose, unless it ends in Error. */
const NAMED_ERROR =
  /^(?:an? |new )?`?(?:\w+\.)*(?<name>\$?[A-Z]\w*)`?(?=\s*$|[:(,.;!]|\s+(?![A-Za-z])|(?<=Error|Exception)\b)/;
const ANY_ERROR = /^(?:an? )?(?:error|exception)\b/;
const CONDITION = /^\s*(?:only )?(?:if|when|unless|on|for|in)\b/;
const EXPLANATION = /^(?:because|since|as|with)\b/;

interface ThrowWords {
  /** The error's name, if they give one. */
  name: string | undefined;
  /** Where the mention of the error ends. It is 0 if there is none. */
  end: number;
  /** They say when something throws, as in "throws a RangeError if it is empty". */
  isConditional: boolean;
}

/** Reads the rest of the line after "throws"; `undefined` if no error is meant, as in "throws away the rest". */
export function readThrowWords(words: string): ThrowWords | undefined {
  const mention = NAMED_ERROR.exec(words) ?? ANY_ERROR.exec(words);
  const end = mention?.[0].length ?? 0;
  const isConditional = CONDITION.test(words.slice(end));
  const isAboutAnError = mention !== null || isConditional || EXPLANATION.test(words) || !/^\p{Ll}/u.test(words);
  return isAboutAnError ? { name: mention?.groups?.name, end, isConditional } : undefined;
}
