/** What a marker says of its statement. Each form lists the meanings that it reads. */
export type MarkerMeaning =
  /** What the statement gives, or prints. */
  | "value"
  | "throw"
  /** The type of a name on the line above. It may stand anywhere, and beside another stated result. */
  | "query";

/** The opening of a comment that states a result. */
export interface Marker {
  name: string;
  /** Matches from the start of the comment to the start of what it states. A group `variable` names its subject. */
  pattern: RegExp;
  /** With `unchecked`, no form reads the comment. It is listed, so that nobody takes it for tested. */
  means: MarkerMeaning | { unchecked: string };
  /** Whether it states what the statement prints, even if the statement is no call of `console.log`. */
  printed?: "maybe" | "always";
  /** On a line of its own, it reads as well for the statement below as for the one above. */
  mayPrecede?: boolean;
  /** An arrow promises a result and no prose, so a lone word after it may be a variable. */
  isArrow?: boolean;
}

/** Without a colon, a word such as "returns" begins much prose, so a value must seem to follow. */
const VALUE_AHEAD = String.raw`(?=[-\d"'\`[{]|(?:true|false|null|undefined)\b)`;
const PRINTS = String.raw`(?:logs|prints|outputs|will (?:log|print|output))`;

/** The first that matches is a comment's marker. */
const MARKERS: readonly Marker[] = [
  {
    name: "throws",
    pattern: /^\/\/\s*(?:=>\s*)?(?:\p{Extended_Pictographic}\uFE0F?\s*)?throws\b:?[ \t]*/iu,
    means: "throw",
  },
  {
    name: "Logs:",
    pattern: new RegExp(String.raw`^//\s*(?:=>\s*)?${PRINTS}:[ \t]*`, "i"),
    means: "value",
    printed: "always",
  },
  {
    name: "Logs",
    pattern: new RegExp(String.raw`^//\s*(?:=>\s*)?${PRINTS} +${VALUE_AHEAD}`, "i"),
    means: "value",
    printed: "always",
    mayPrecede: true,
  },
  { name: "=>", pattern: /^\/\/\s*=>[ \t]*(?:returns:? )?/i, means: "value", isArrow: true },
  { name: "→", pattern: /^\/\/\s*(?:-{1,2}>|==>|→|⇒)[ \t]*/, means: "value", isArrow: true },
  { name: "Returns:", pattern: /^\/\/\s*(?:returns|return value):[ \t]*(?:returns:? )?/i, means: "value" },
  { name: "Output:", pattern: /^\/\/\s*output:[ \t]*(?:returns:? )?/i, means: "value", printed: "maybe" },
  { name: "Result:", pattern: /^\/\/\s*result:[ \t]*/i, means: "value" },
  {
    name: "Returns",
    pattern: /^\/\/\s*[Rr]eturns +(?=[^a-z\s]|(?:true|false|null|undefined)\b)/,
    means: "value",
    mayPrecede: true,
  },
  { name: "will be", pattern: /^\/\/\s*`?(?<variable>[A-Za-z_$][\w$]*)`? will be\b:?[ \t]*/, means: "value" },
  { name: "^?", pattern: /^\/\/\s*\^\?[ \t]*(?=\S)/, means: "query" },

  {
    name: "Expected:",
    pattern: /^\/\/\s*expected:[ \t]*/i,
    means: { unchecked: "`Expected:` may say what should be, and not what is" },
  },
  {
    name: "This prints",
    pattern: new RegExp(
      String.raw`^//\s*(?:(?:this|it) ${PRINTS}(?::[ \t]*| +${VALUE_AHEAD}|\s*$)|${PRINTS}\s*$)`,
      "i",
    ),
    means: { unchecked: "it may be about any statement; write `Logs:` after the one that prints" },
  },
  {
    name: "Logs the following",
    pattern: new RegExp(String.raw`^//\s*(?:(?:this|it) )?${PRINTS} the following\b:?[ \t]*`, "i"),
    means: { unchecked: "it may only sketch the output; write `Logs:` to have it compared" },
  },
  {
    name: "=",
    pattern: new RegExp(String.raw`^//\s*={1,3} +${VALUE_AHEAD}`),
    means: { unchecked: "`=` is no marker; write `=>`" },
  },
  {
    name: "/* =>",
    pattern: /^\/\*\s*(?:=>|returns:|output:)\s*/i,
    means: { unchecked: "only a `//` comment states a value" },
  },
];

/** Stands in for the marker of a `//` comment that has none, such as `// 3`. */
export const BARE_MARKER: Marker = { name: "", pattern: /^\/\/\s*/, means: "value" };

/** `comment` includes its opening slashes. */
export function markerOf(comment: string): Marker | undefined {
  return MARKERS.find(({ pattern }) => pattern.test(comment));
}
