// MyST, for Sphinx and Jupyter Book. A directive is a fence, of backticks or colons, whose label is a name in braces.
import { rangeIn, slice, type Excerpt } from "../../base/text/excerpt.ts";
import type { FilePart, LineSpan, LineWithText } from "../../model/include.ts";
import type { DocsSite, ShownFence } from "../markdown/docs-site.ts";
import { lineSpansIn } from "./line-spans.ts";
import { pageLines, unwrapFences } from "./page-lines.ts";
import { folderHolding } from "./roots.ts";

const DIRECTIVE = /^(\s*\{([a-z][\w:-]*)\}\s*)(.*\S)?\s*$/;
const CODE = new Set(["code", "code-block", "code-cell", "sourcecode"]);
const INCLUDES = new Set(["include", "literalinclude"]);
/** The directives that hold no Markdown, besides those above. Any other does, as admonitions, tabs and cards do. */
const RAW = /^(?:raw|math|eval-rst|mermaid|graphviz|csv-table|toctree|[jt]sx?|(?:java|type)script)$/;
const RST_CODE = /^[ \t]*\.\. (?:code(?:-block)?:: *|literalinclude::.*\.)(?:[jt]sx?|(?:java|type)script)\s*$/m;
/** A directive's options: lines of `:name: value`, or YAML between rules. */
const OPTIONS = /^(?:---[ \t]*\n[^]*?\n---[ \t]*(?:\n|$)|(?:[ \t]*:[\w-]+:.*(?:\n|$))*)/;
const OPTION = /^[ \t]*:?([\w-]+):[ \t]*(["']?)(.*?)\2(?<![ \t])[ \t]*$/gm;

export const site: DocsSite = {
  unwrap: (page) => withTildesForColons(unwrapFences(page, holdsMarkdown)),
  readFence(fence) {
    const { info, code } = fence;
    const [, before = "", name = "", argument = ""] = DIRECTIVE.exec(info.text) ?? [];
    const argumentText = slice(info, { start: before.length, end: before.length + argument.length });
    const optionsText = OPTIONS.exec(code.text)?.[0] ?? "";
    if (CODE.has(name)) {
      return { info: argumentText, code: slice(code, { start: optionsText.length, end: code.text.length }) };
    }
    if (name === "eval-rst" && RST_CODE.test(code.text)) {
      return { info: { ...info, text: "ts" }, code, skipped: "This code is in reStructuredText, so it is not tested." };
    }
    if (!INCLUDES.has(name)) return undefined;
    const options = new Map(Array.from(optionsText.matchAll(OPTION), ([, key = "", , value = ""]) => [key, value]));
    return includeOf(name, argumentText, options);
  },
  roots(folders, disk) {
    const root = folderHolding(["conf.py", "myst.yml", "_config.yml"], folders, disk);
    return root ? [root] : [...folders];
  },
};

/** Any extension may add a directive, so one is unwrapped only if there is a fence in it to be found. */
function holdsMarkdown(info: string, content: string): boolean {
  if (!/^[ \t]*(?:```|~~~|:::)/m.test(content)) return false;
  const name = DIRECTIVE.exec(info)?.[2];
  return name !== undefined && !CODE.has(name) && !INCLUDES.has(name) && !RAW.test(name);
}

/** remark knows no fence of colons. Tildes take as much room, so every offset stays true. */
function withTildesForColons(page: Excerpt): Excerpt {
  let isOpen = false;
  const lines = pageLines(page.text).map(({ text, opening }) => {
    if (opening) return text;
    const name = /^\s*:{3,} ?\{([\w-]+)\}/.exec(text)?.[1] ?? "";
    const isMarker = isOpen ? /^\s*:{3,}\s*$/.test(text) : CODE.has(name) || INCLUDES.has(name);
    if (!isMarker) return text;
    isOpen = !isOpen;
    return text.replace(/:+/, (colons) => "~".repeat(colons.length));
  });
  return { ...page, text: lines.join("\n") };
}

function includeOf(directive: string, path: Excerpt, options: ReadonlyMap<string, string>): ShownFence {
  const language = options.get("language") ?? options.get("lang") ?? options.get("code");
  const part = partOf(options);
  const range = rangeIn(path, { start: 0, end: path.text.length });
  const include = {
    ...range,
    site: "myst",
    path: path.text.replace(/^\//, ""),
    fromRoot: path.text.startsWith("/"),
    isPage: directive === "include" && language === undefined && !options.has("literal"),
    ...(Object.keys(part).length > 0 && { part }),
  };
  const label = language ?? path.text.slice(path.text.lastIndexOf(".") + 1);
  return { info: { text: label, runs: [[0, 0, range.start]] }, code: path, include };
}

function partOf(options: ReadonlyMap<string, string>): FilePart {
  const lineWith = (inclusiveOption: string, exclusiveOption: string): LineWithText | undefined => {
    const text = options.get(inclusiveOption) ?? options.get(exclusiveOption);
    return text ? { text, inclusive: options.has(inclusiveOption) } : undefined;
  };
  const from = lineWith("start-at", "start-after");
  const to = lineWith("end-at", "end-before");
  const lines = options.get("lines");
  const within = spanOfSlice(options.get("start-line"), options.get("end-line"));
  return {
    ...(within && { within }),
    ...(from && { from }),
    ...(to && { to }),
    ...(lines && { lines: lineSpansIn(lines) }),
  };
}

/** `start-line` and `end-line` are the bounds of a slice in Python: they count from 0, and the end is left out. */
function spanOfSlice(start: string | undefined, end: string | undefined): LineSpan | undefined {
  if (!start && !end) return undefined;
  const first = Number(start ?? 0);
  const last = Number(end);
  return { first: first < 0 ? first : first + 1, ...(end && { last: last < 0 ? last - 1 : last }) };
}
