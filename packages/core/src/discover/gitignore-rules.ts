// The patterns of a .gitignore file, as git reads them. Git compares bytes, so patterns and paths are both made bytes.

interface IgnoreRule {
  pattern: RegExp;
  /** It begins with `!`, and takes a path back in. */
  isNegated: boolean;
  isForFolders: boolean;
}

const NAMED_SETS = new Map([
  ["alnum", "0-9A-Za-z"],
  ["alpha", "A-Za-z"],
  ["blank", " \\t"],
  ["cntrl", "\\x00-\\x1f\\x7f"],
  ["digit", "0-9"],
  ["graph", "!-~"],
  ["lower", "a-z"],
  ["print", " -~"],
  ["punct", "!-/:-@[-`{-~"],
  ["space", " \\t\\n\\r"],
  ["upper", "A-Z"],
  ["xdigit", "0-9A-Fa-f"],
]);

/** In brackets: the name of a set, or a character and any end of a range. Only the first may be a bare `]`. */
const MEMBER = /\[:([^\]]*):\]|\\?(.)(?:-(?!\])\\?(.))?/sy;
const MATCHES_NOTHING = "(?!)";

const bytesOf = (text: string): string => Buffer.from(text).toString("latin1");
const literal = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;

/** Reads the brackets that `glob` begins with. If they are malformed, git lets the whole pattern match nothing. */
function readBrackets(glob: string): [source: string, length: number] {
  const isNegated = /^\[[!^]/.test(glob);
  let members = "";
  MEMBER.lastIndex = isNegated ? 2 : 1;
  do {
    const match = MEMBER.exec(glob);
    if (!match) return [MATCHES_NOTHING, glob.length];
    const [, name, first = "", last = first] = match;
    const range = `${literal(first)}-${literal(last < first ? first : last)}`;
    const member = name === undefined ? range : NAMED_SETS.get(name);
    if (member === undefined) return [MATCHES_NOTHING, glob.length];
    members += member;
  } while (glob[MEMBER.lastIndex] !== "]");
  return [`(?!/)[${isNegated ? "^" : ""}${members}]`, MEMBER.lastIndex + 1];
}

/** Reads the first part of `glob`, as the source of a regular expression. */
function readPart(glob: string, beginsSegment: boolean): [source: string, length: number] {
  const stars = /^\*+/.exec(glob)?.[0].length ?? 0;
  if (stars > 1 && beginsSegment && stars === glob.length) return [".*", stars];
  if (stars > 1 && beginsSegment && glob[stars] === "/") return ["(?:.*/)?", stars + 1];
  if (stars > 0) return ["[^/]*", stars];
  if (glob.startsWith("?")) return ["[^/]", 1];
  if (glob.startsWith("[")) return readBrackets(glob);
  if (!glob.startsWith("\\")) return [literal(glob), 1];
  return [glob.length > 1 ? literal(glob.slice(1)) : MATCHES_NOTHING, 2];
}

function parseRule(line: string): IgnoreRule {
  const written = line.replace(/^!/, "").replace(/\/$/, "");
  const glob = written.replace(/^\//, "");
  // With no slash, it matches a name at any depth.
  let source = written.includes("/") ? "" : "(?:.*/)?";
  for (let at = 0; at < glob.length;) {
    const [part, length] = readPart(glob.slice(at), at === 0 || glob[at - 1] === "/");
    source += part;
    at += length;
  }
  return { pattern: new RegExp(`^${source}$`, "s"), isNegated: line.startsWith("!"), isForFolders: line.endsWith("/") };
}

/** The rules of one file. */
export class GitignoreRules {
  readonly #rules: IgnoreRule[];

  constructor(text: string) {
    const lines = bytesOf(text.replace(/^\uFEFF/, "")).split(/\r?\n/);
    // Spaces at the end count only if they are escaped.
    const trimmed = lines.map((line) => line.replace(/(\\.)| +$/gs, "$1"));
    this.#rules = trimmed.filter((line) => line !== "" && !line.startsWith("#")).map(parseRule);
  }

  /** What the last rule that matches says of a path from the file's folder. The folders on its way are not asked about. */
  ignores(path: string, isFolder: boolean): boolean | undefined {
    const bytes = bytesOf(path);
    const rule = this.#rules.findLast(
      ({ pattern, isForFolders }) => (isFolder || !isForFolders) && pattern.test(bytes),
    );
    return rule && !rule.isNegated;
  }
}
