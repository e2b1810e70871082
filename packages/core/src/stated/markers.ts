/** What a marker says of its statement. Each form lists the meanings that it reads. */
export type MarkerMeaning =
  /** What the statement gives, or prints. */
  | "value"
  | "throw"
  /** The type of what the statement gives. */
  | "type"
  /** The type of a name on the line above. It may stand anywhere, and beside another stated result. */
  | "query"
  /** The type of the alias or the variable that the marker names, as an editor shows it. It may stand anywhere. */
  | "declaration";

/** The opening of a comment that states a result. */
export interface Marker {
  name: string;
  /** Matches from a comment's first word to the start of what it states. A group `variable` names its subject. */
  pattern: RegExp;
  /** With `unchecked`, no form reads the comment. It is listed, so that nobody takes it for tested. */
  means: MarkerMeaning | { unchecked: string };
  /** Whether it states what the statement prints, even if the statement is no call of `console.log`. */
  printed?: "maybe" | "always";
  /** On a line of its own, it reads as well for the statement below as for the one above. */
  mayPrecede?: boolean;
  /** An arrow promises a result and no prose, so a lone word after it may be a variable or a type. */
  isArrow?: boolean;
  /** It opens what a prompt answered, and was put there when the session was rewritten as code. */
  isAnswer?: boolean;
}

/** Without a colon, a word such as "returns" begins much prose, so a value must seem to follow. */
const VALUE_AHEAD = String.raw`(?=[-\d"'\`[{]|(?:true|false|null|undefined)\b)`;
const PRINTS = String.raw`(?:logs|prints|outputs|will (?:log|print|output))`;

/** Open the value that a prompt answered, and what was printed before it answered `undefined`. */
export const ANSWER_OPENINGS = { value: "<·", printed: "<…" } as const;

/** The first that matches is a comment's marker. */
const MARKERS: readonly Marker[] = [
  { name: "throws", pattern: /^(?:=>\s*)?(?:\p{Extended_Pictographic}\uFE0F?\s*)?throws\b:?[ \t]*/iu, means: "throw" },
  { name: "rejects", pattern: /^(?:=>\s*)?rejects\b(?: with\b)?:?[ \t]*/i, means: "throw" },
  {
    name: "Logs:",
    pattern: new RegExp(String.raw`^(?:=>\s*)?${PRINTS}:[ \t]*`, "i"),
    means: "value",
    printed: "always",
  },
  {
    name: "Logs",
    pattern: new RegExp(String.raw`^(?:=>\s*)?${PRINTS} +${VALUE_AHEAD}`, "i"),
    means: "value",
    printed: "always",
    mayPrecede: true,
  },
  { name: "type =", pattern: /^(?:=>\s*)?type (?<variable>[A-Za-z_$][\w$]*) =[ \t]*/, means: "declaration" },
  { name: "const:", pattern: /^(?:const|let) (?<variable>[A-Za-z_$][\w$]*):[ \t]*(?!.* = )/, means: "declaration" },
  { name: "=>", pattern: /^=>[ \t]*(?:returns:? )?/i, means: "value", isArrow: true },
  { name: "→", pattern: /^(?:-{1,2}>|==>|→|⇒)[ \t]*/, means: "value", isArrow: true },
  { name: "<·", pattern: new RegExp(`^${ANSWER_OPENINGS.value} `), means: "value", isArrow: true, isAnswer: true },
  {
    name: "<…",
    pattern: new RegExp(`^${ANSWER_OPENINGS.printed} `),
    means: "value",
    printed: "always",
    isAnswer: true,
  },
  { name: "Returns:", pattern: /^(?:returns|return value):[ \t]*(?:returns:? )?/i, means: "value" },
  {
    name: "Output:",
    pattern: /^(?:(?:expected|console) )?output:[ \t]*(?:returns:? )?/i,
    means: "value",
    printed: "maybe",
  },
  { name: "Result:", pattern: /^(?:result|expected (?:result|value)):[ \t]*/i, means: "value" },
  {
    name: "Returns",
    pattern: /^[Rr]eturns +(?=[^a-z\s]|(?:true|false|null|undefined)\b)/,
    means: "value",
    mayPrecede: true,
  },
  { name: "will be", pattern: /^`?(?<variable>[A-Za-z_$][\w$]*)`? will be\b:?[ \t]*/, means: "value" },
  { name: "^?", pattern: /^\^\?[ \t]*(?=\S)/, means: "query" },
  { name: "$ExpectType", pattern: /^\$ExpectType[ \t]+/, means: "type", mayPrecede: true },
  { name: "Type:", pattern: /^(?:Type|(?:[Ii]nferred|[Rr]eturn) type):[ \t]*/, means: "type", mayPrecede: true },

  {
    name: "Expected:",
    pattern: /^expected:[ \t]*/i,
    means: { unchecked: "`Expected:` may say what should be, and not what is" },
  },
  {
    name: "This prints",
    pattern: new RegExp(String.raw`^(?:(?:this|it) ${PRINTS}(?::[ \t]*| +${VALUE_AHEAD}|\s*$)|${PRINTS}\s*$)`, "i"),
    means: { unchecked: "it may be about any statement; write `Logs:` after the one that prints" },
  },
  {
    name: "Logs the following",
    pattern: new RegExp(String.raw`^(?:(?:this|it) )?${PRINTS} the following\b:?[ \t]*`, "i"),
    means: { unchecked: "it may only sketch the output; write `Logs:` to have it compared" },
  },
  {
    name: "=",
    pattern: new RegExp(String.raw`^={1,3} +${VALUE_AHEAD}`),
    means: { unchecked: "`=` is no marker; write `=>`" },
  },
];

/** Stands in for the marker of a comment that has none, such as `// 3`. */
export const BARE_MARKER: Marker = { name: "", pattern: /^/, means: "value" };

/** Stands in for the marker of a block comment that has none, and is directly below a log. */
export const BELOW_LOG_MARKER: Marker = { name: "/*", pattern: /^/, means: "value", printed: "always" };

/** `words` is a comment's text from its first word on. */
export function markerOf(words: string): Marker {
  return MARKERS.find(({ pattern }) => pattern.test(words)) ?? BARE_MARKER;
}
