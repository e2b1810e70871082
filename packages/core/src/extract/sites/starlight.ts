// Starlight, whose fences are Expressive Code's. Its asides and tabs are read as Docusaurus's are.
import { matchesOf, pick, pickLines, without, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf } from "../../base/text/lines.ts";
import { wordsOf } from "../info-string.ts";
import type { DocsSite, ShownFence } from "../markdown/docs-site.ts";
import { codeComponent } from "./components.ts";
import { lineSpansIn } from "./line-spans.ts";
import { withoutLines } from "./page-lines.ts";
import { packageRoots } from "./roots.ts";

/** `diff lang="ts"`, or Prism's `diff-ts`. It captures what comes before the language, and the language. */
const DIFF_LABEL = /^(\s*diff(?:-|\s(?:.*\s)?lang=["']?))(\w+)/;
/** The headers of a real patch, which is shown as it is. */
const PATCH_HEADER = /^(?:\*{3} |\+{3} |-{3} |@@ )/m;

export const site: DocsSite = {
  ...codeComponent({ site: "starlight", element: /<Code\s[^]*?\/>/g, variable: /\bcode=\{\s*([\w$]+)\s*\}/ }),
  readFence: (fence) => readDiff({ ...fence, code: withoutDeleted(fence) }),
  roots: packageRoots,
};

/** Applies `del={1, 4-6}`, `del={"label":2}` and `del="text"`. */
function withoutDeleted({ info, code, include }: ShownFence): Excerpt {
  if (include) return code;
  const markers = wordsOf(info.text).filter(({ name }) => name === "del");
  const lists = markers.flatMap(({ start, end }) => {
    const list = /^del=\{(?:\s*(["']).*\1\s*:)?([\d\s,-]+)\}$/.exec(info.text.slice(start, end))?.[2];
    return list ? lineSpansIn(list) : [];
  });
  let shown = withoutLines(code, (_, index) =>
    lists.some(({ first, last = first }) => index + 1 >= first && index < last),
  );
  for (const { start, value } of markers) {
    const isText = /["']/.test(info.text.charAt(start + "del=".length));
    if (!isText || !value) continue;
    const pattern = new RegExp(value.replace(/[^\w\s]/g, "\\$&"), "g");
    shown = without(shown, matchesOf(shown.text, pattern));
  }
  return shown;
}

function readDiff(fence: ShownFence): ShownFence {
  const { info, code } = fence;
  const [, before, language] = DIFF_LABEL.exec(info.text) ?? [];
  if (before === undefined || language === undefined) return fence;
  const label = { start: before.length, end: before.length + language.length };
  const afterLabel = label.end + Number(/["']/.test(info.text.charAt(label.end)));
  const beforeLabel = { start: before.indexOf("diff") + "diff".length, end: before.lastIndexOf("lang=") };
  const otherWords = beforeLabel.end > 0 ? [beforeLabel] : [];
  const relabelled = pick(info, [label, ...otherWords, { start: afterLabel, end: info.text.length }]);
  if (PATCH_HEADER.test(code.text)) {
    return { info: relabelled, code, skipped: "This block is a patch and not whole code, so it is not tested." };
  }
  const kept = linesOf(code.text).filter(({ text }) => !/^-(?!-)/.test(text));
  return { info: relabelled, code: pickLines(code, kept, ({ text }) => (/^\+(?!\+)/.test(text) ? 1 : 0)) };
}
