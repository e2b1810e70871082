import { displayedCode, displayedInfo } from "@tskeptic/core";

/** As much of an mdast node as the plugin needs, so that it depends on no version of remark's types. */
export interface MarkdownNode {
  type: string;
  value?: unknown;
  lang?: string | null | undefined;
  meta?: string | null | undefined;
  children?: MarkdownNode[];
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
export default function remarkDoctest(): (tree: MarkdownNode) => void {
  return function visit(node: MarkdownNode): void {
    if (node.type === "code") rewriteCodeBlock(node);
    if (!node.children) return;
    node.children = node.children.filter((child) => !isDirective(child));
    node.children.forEach(visit);
  };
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
