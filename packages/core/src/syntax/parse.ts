// The one place that calls TypeScript's parser. It leans on private interfaces, each marked "Private" below, so the
// versions of typescript and typescript-estree are pinned, and test/stages/core/syntax fails if one of them moves.
import type { TSESTree } from "@typescript-eslint/typescript-estree";
// Private. The package's main entry needs all of TypeScript, where the converter needs only its parser.
import { astConverter } from "@typescript-eslint/typescript-estree/use-at-your-own-risk";
import ts from "typescript";
import { RecentCache } from "../base/cache/recent.ts";
import { reasonOf } from "../base/errors.ts";
import { matchesOf } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { Note } from "../model/example.ts";
import type { Language } from "../model/language.ts";
import { fillHoles } from "./holes.ts";
import { prune } from "./prune.ts";

export interface Parsed {
  /** As much as could be recovered; absent when nothing could. */
  program?: TSESTree.Program;
  /** The first syntax error. */
  error?: Note;
  /** Finds the comments, which takes another pass over the tree. */
  comments: () => Range[];
}

interface SourceFile extends ts.SourceFile {
  /** Private. The converter refuses a file that has any, so they must be taken out to get the recovered tree. */
  parseDiagnostics: ts.DiagnosticWithLocation[];
  /** Private. It makes the file a module, in which `await` may stand at the top level. */
  externalModuleIndicator?: unknown;
}

/** Without `loc`, the converter would still work out each line and column, and then walk the tree to delete them. */
const SETTINGS = { range: true, loc: true, allowInvalidAST: true, suppressDeprecatedPropertyWarnings: true };

const OPTIONS: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  setExternalModuleIndicator(file) {
    (file as SourceFile).externalModuleIndicator = true;
  },
};

/** A second reading asks for the tree of an example at each of its steps, and then for its outline. */
const recent = new RecentCache<string, Parsed>(200);
/** Longer texts are source files, which are parsed once. */
const LONGEST_KEPT = 8000;

const NO_POSITION = { line: 0, character: 0 };

export function parses(text: string, language: Language): boolean {
  return parse(text, language).error === undefined;
}

/** The parser's first error. It builds no other tree and keeps none, so it serves to try many repairs. */
export function firstError(text: string, language: Language): (Note & { code?: number }) | undefined {
  const { error } = parseAnew(text, language, ({ parseDiagnostics: [first] }) => ({
    ...(first && { error: { ...noteOf(first), code: first.code } }),
    comments: () => [],
  }));
  return error;
}

/**
 * Gives no verdict on bad syntax, which is the compiler's job: what is recovered here still serves to find names.
 * The tree may be shared with other callers. Its nodes have a true `range`, and no true `loc`.
 */
export function parse(text: string, language: Language): Parsed {
  const parseNow = (): Parsed => parseAnew(text, language, convert);
  return text.length > LONGEST_KEPT ? parseNow() : recent.get(`${language} ${text}`, parseNow);
}

/**
 * Parses a source file for the sake of some of its comments, and gives only those. The tree leaves out the types and
 * the function bodies that hold none of them, which are most of a file.
 */
export function parseAroundComments(text: string, language: Language, isWanted: (comment: string) => boolean): Parsed {
  return parseAnew(text, language, (file) => {
    const wanted = commentsOf(file).filter(({ start, end }) => isWanted(text.slice(start, end)));
    const offsets = wanted.map(({ start }) => start);
    prune(file, offsets);
    return { ...convert(file), comments: () => wanted };
  });
}

function parseAnew(text: string, language: Language, read: (file: SourceFile) => Parsed): Parsed {
  try {
    return read(ts.createSourceFile(`example.${language}`, text, OPTIONS, true) as SourceFile);
  } catch (thrown) {
    // The parser and the converter both recurse, and a RangeError is the end of the stack.
    const message = thrown instanceof RangeError ? "it is nested too deeply" : reasonOf(thrown);
    return { error: { start: 0, end: 0, message }, comments: () => [] };
  }
}

function convert(file: SourceFile): Parsed {
  const [first] = file.parseDiagnostics.splice(0);
  const error = first && noteOf(first);
  const comments = (): Range[] => commentsOf(file);
  // The converter asks for two of these for each node, and we use none.
  file.getLineAndCharacterOfPosition = () => NO_POSITION;
  try {
    const { estree } = astConverter(file, SETTINGS as Parameters<typeof astConverter>[1], false);
    const [hole] = fillHoles(estree);
    return { program: estree, error: error ?? hole, comments };
  } catch (thrown) {
    if (thrown instanceof RangeError) throw thrown;
    // The converter was not written for trees with holes, and may throw anything on one. It is reported as the error.
    return { error: error ?? { start: 0, end: 0, message: reasonOf(thrown) }, comments };
  }
}

function noteOf({ start, length, messageText }: ts.DiagnosticWithLocation): Note {
  return { start, end: start + length, message: ts.flattenDiagnosticMessageText(messageText, "\n") };
}

/** Outside literals and JSX text, a pattern finds comments exactly. */
function commentsOf(file: ts.SourceFile): Range[] {
  const comments: Range[] = [];
  let from = 0;
  const scanTo = (to: number): void => {
    for (const { start, end } of matchesOf(file.text.slice(from, to), /\/\/.*|\/\*[^]*?(?:\*\/|$)/g)) {
      comments.push({ start: from + start, end: from + end });
    }
  };
  // It keeps its own stack, since a long chain of calls is a deep tree.
  const pending: ts.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    // The kinds of string, JSX text, regular expression and template part are numbered in a row.
    const holdsText = node.kind >= ts.SyntaxKind.StringLiteral && node.kind <= ts.SyntaxKind.TemplateTail;
    if (holdsText) {
      scanTo(node.kind === ts.SyntaxKind.JsxText ? node.pos : node.getStart(file));
      from = node.end;
    } else {
      const children: ts.Node[] = [];
      ts.forEachChild(node, (child) => {
        children.push(child);
      });
      for (const child of children.reverse()) pending.push(child);
    }
  }
  scanTo(file.text.length);
  return comments;
}
