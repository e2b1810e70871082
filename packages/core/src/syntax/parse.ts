import type { TSESTree } from "@typescript-eslint/typescript-estree";
// The converter alone: the package's main entry loads all that it takes to build a Program, which we never do here.
import { astConverter } from "@typescript-eslint/typescript-estree/use-at-your-own-risk";
import ts from "typescript";
import type { Note } from "../model/example.ts";
import type { Language } from "../model/language.ts";
import { matchesOf } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import { reasonOf } from "../base/errors.ts";

export interface Parsed {
  /** As much as could be recovered; absent when nothing could. */
  program?: TSESTree.Program;
  error?: Note;
  comments(): Range[];
}

type SourceFile = ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[]; externalModuleIndicator?: unknown };

const SETTINGS = { range: true, loc: true, allowInvalidAST: true, suppressDeprecatedPropertyWarnings: true };

function sourceFile(text: string, language: Language): SourceFile {
  const options: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    setExternalModuleIndicator: (file) => void ((file as SourceFile).externalModuleIndicator = true),
  };
  return ts.createSourceFile(`example.${language}`, text, options, true) as SourceFile;
}

export function parses(text: string, language: Language): boolean {
  return parse(text, language).error === undefined;
}

/** Never throws: the compiler is the judge of syntax, and what is recovered here still serves to find names. */
export function parse(text: string, language: Language): Parsed {
  let error: Note | undefined;
  let comments = (): Range[] => [];
  try {
    const file = sourceFile(text, language);
    const [first] = file.parseDiagnostics.splice(0);
    if (first) {
      const message = ts.flattenDiagnosticMessageText(first.messageText, "\n");
      error = { start: first.start, end: first.start + first.length, message };
    }
    comments = () => commentsOf(file);
    const { estree } = astConverter(file, SETTINGS as Parameters<typeof astConverter>[1], false);
    return { program: estree, error, comments };
  } catch (thrown) {
    if (thrown instanceof RangeError)
      return { error: { start: 0, end: 0, message: "it is nested too deeply" }, comments: () => [] };
    return { error: error ?? { start: 0, end: 0, message: reasonOf(thrown) }, comments };
  }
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
  const visit = (node: ts.Node): void => {
    if (node.kind < ts.SyntaxKind.StringLiteral || node.kind > ts.SyntaxKind.TemplateTail)
      return void ts.forEachChild(node, visit);
    scanTo(node.kind === ts.SyntaxKind.JsxText ? node.pos : node.getStart(file));
    from = node.end;
  };
  visit(file);
  scanTo(file.text.length);
  return comments;
}
