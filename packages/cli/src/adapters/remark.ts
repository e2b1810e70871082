import { resolve } from "node:path";
import { displayedCode, displayedInfo } from "@tskeptic/core";
import { describeDoubt } from "@tskeptic/service";
import type { Report, Result } from "tskeptic/service";
import { describeDiagnosis } from "../report/text/diagnosis-text.ts";

/** As much of an mdast node as the plugin needs, so that it depends on no version of remark's types. */
export interface MarkdownNode {
  type: string;
  value?: unknown;
  lang?: string | null | undefined;
  meta?: string | null | undefined;
  children?: MarkdownNode[];
  position?: { start: { line: number } } | undefined;
  data?: object | undefined;
}

/** As much of a vfile as the plugin needs. */
export interface MarkdownFile {
  path?: string | undefined;
  cwd: string;
  message(
    reason: string,
    options: { place: { line: number; column: number }; ruleId: string; source: string },
  ): unknown;
}

export interface RemarkDoctestOptions {
  /** What `doctest()` gave, or `--reporter json` printed. Each failure's diagnosis is then put on its block. */
  report?: Pick<Report, "examples">;
  /** Where that run was started. By default it is the file's own `cwd`. */
  cwd?: string;
}

/** A whole HTML or MDX comment that begins with `doctest:`. */
const DIRECTIVE = /^\s*(?:<!--|\/\*)\s*doctest\s*:(?:(?!-->|\*\/)[^])*(?:-->|\*\/)\s*$/;

/**
 * A remark plugin that shows examples as their readers should see them: without hidden lines, our attributes, or
 * `doctest:` comments. Put it before any plugin that highlights code.
 *
 * @example
 * ```ts
 * import { remark } from "remark";
 * import remarkDoctest from "tskeptic/remark";
 *
 * const page = "~~~ts,no_run\n# const a = 1;\na + 1;\n~~~\n";
 * String(await remark().use(remarkDoctest).process(page)).split("\n")[1]; // => "a + 1;"
 * ```
 */
export default function remarkDoctest(
  options: RemarkDoctestOptions = {},
): (tree: MarkdownNode, file?: MarkdownFile) => void {
  return (tree, file) => {
    const diagnosed = file ? diagnosedIn(file, options) : [];
    const visit = (node: MarkdownNode): void => {
      if (node.type === "code") {
        rewriteCodeBlock(node);
        const result = diagnosed.find(({ line }) => line === node.position?.start.line);
        if (result && file) addDiagnosis(result, node, file);
      }
      if (!node.children) return;
      node.children = node.children.filter((child) => !isDirective(child));
      node.children.forEach(visit);
    };
    visit(tree);
  };
}

function diagnosedIn({ path, cwd }: MarkdownFile, options: RemarkDoctestOptions): Result[] {
  if (path === undefined || !options.report) return [];
  const isThisFile = (result: Result): boolean => resolve(options.cwd ?? cwd, result.file) === resolve(cwd, path);
  return options.report.examples.filter((result) => result.diagnosis && isThisFile(result));
}

/** The block gets `data-doctest` and `data-doctest-doubt`. Whoever builds it gets a message, unless it is known. */
function addDiagnosis(result: Result, node: MarkdownNode, file: MarkdownFile): void {
  const { hProperties } = { hProperties: {}, ...node.data };
  const { diagnosis, doubt } = result;
  const attributes = { dataDoctest: diagnosis, ...(doubt && { dataDoctestDoubt: doubt }) };
  node.data = { ...node.data, hProperties: { ...hProperties, ...attributes } };
  const [problem] = result.problems;
  if (result.status !== "failed" || !problem || !diagnosis) return;
  const mistake = doubt ? `${problem.message} (${describeDoubt(doubt)})` : problem.message;
  const reason = diagnosis === "mistake" ? mistake : (describeDiagnosis(result) ?? problem.message);
  const place =
    problem.file === result.file ? { line: problem.line, column: problem.column } : { line: result.line, column: 1 };
  file.message(reason, { place, ruleId: diagnosis, source: "tskeptic" });
}

function isDirective({ type, value }: MarkdownNode): boolean {
  const mayBeComment = type === "html" || type === "mdxFlowExpression";
  return mayBeComment && DIRECTIVE.test(String(value));
}

function rewriteCodeBlock(node: MarkdownNode): void {
  const info = displayedInfo([node.lang, node.meta].filter(Boolean).join(" "));
  if (info === undefined) return;
  const [lang, ...meta] = info.split(" ");
  if (lang !== "output") node.value = displayedCode(String(node.value).replace(/\r\n?/g, "\n"));
  node.lang = lang;
  node.meta = meta.join(" ") || null;
}
