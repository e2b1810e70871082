/** What a marker says of its statement. Each form lists the meanings that it reads. */
export type MarkerMeaning =
  /** What the statement gives. */
  | "value"
  | "throw"
  /** The type of a name on the line above. It may stand anywhere, and beside another stated result. */
  | "query";

/** The opening of a comment that states a result. */
export interface Marker {
  name: string;
  /** Matches from the start of the comment to the start of what it states. */
  pattern: RegExp;
  /** With `unchecked`, no form reads the comment. It is listed, so that nobody takes it for tested. */
  means: MarkerMeaning | { unchecked: string };
  /** It may state what the statement prints, even if the statement is no call of `console.log`. */
  mayBePrinted?: boolean;
  /** On a line of its own, it reads as well for the statement below as for the one above. */
  mayPrecede?: boolean;
}

const NOT_READ = { unchecked: "only `=>`, `Returns` and `Output:` state a value" };

/** The first that matches is a comment's marker. */
const MARKERS: readonly Marker[] = [
  {
    name: "throws",
    pattern: /^\/\/\s*(?:=>\s*)?(?:\p{Extended_Pictographic}\uFE0F?\s*)?throws\b:?[ \t]*/iu,
    means: "throw",
  },
  { name: "=>", pattern: /^\/\/\s*=>[ \t]*(?:returns:? )?/i, means: "value" },
  { name: "Returns:", pattern: /^\/\/\s*returns:[ \t]*(?:returns:? )?/i, means: "value" },
  { name: "Output:", pattern: /^\/\/\s*output:[ \t]*(?:returns:? )?/i, means: "value", mayBePrinted: true },
  {
    name: "Returns",
    // Without its colon the word begins much prose, so a value must seem to follow.
    pattern: /^\/\/\s*[Rr]eturns +(?=[^a-z\s]|(?:true|false|null|undefined)\b)/,
    means: "value",
    mayPrecede: true,
  },
  { name: "^?", pattern: /^\/\/\s*\^\?[ \t]*(?=\S)/, means: "query" },

  { name: "->", pattern: /^\/\/\s*(?:-{1,2}>|==>|→|⇒)[ \t]*/, means: NOT_READ },
  { name: "Result:", pattern: /^\/\/\s*(?:result|expected):[ \t]*/i, means: NOT_READ },
  { name: "Logs:", pattern: /^\/\/\s*(?:logs|prints|outputs):[ \t]*/i, means: NOT_READ },
  { name: "=", pattern: /^\/\/\s*={1,3}(?= +(?:[-\d"'`[{]|true\b|false\b))[ \t]*/i, means: NOT_READ },
  {
    name: "Logs",
    pattern: /^\/\/\s*(?:logs|prints|outputs)(?= +(?:[-\d"'`[{]|true\b|false\b))[ \t]*/i,
    means: NOT_READ,
  },
  { name: "will be", pattern: /^\/\/\s*\w+ will be\b[ \t]*/i, means: NOT_READ },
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
