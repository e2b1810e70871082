// Starlight, whose fences are Expressive Code's. Its asides and tabs are read as Docusaurus's are.
import { pick, pickLines, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf } from "../../base/text/lines.ts";
import type { DocsSite, ShownFence } from "../markdown/docs-site.ts";
import { withoutDeleted } from "./text-markers.ts";

/** `diff lang="ts"`, or Prism's `diff-ts`. It captures what comes before the language, and the language. */
const DIFF_LABEL = /^(\s*diff(?:-|\s(?:.*\s)?lang=["']?))(\w+)/;
/** This reads `+` and `-` in a fence of any language. */
const DIFF_SWITCH = /\suseDiffSyntax(?:=true)?(?!\S)/i;
/** A header in the first four lines marks a real patch, which is shown as it is. */
const PATCH_HEADER = /^(?:.*\n){0,3}(?:[*+-]{3}\s|@@\s|[\d,]+[acd][\d,]+[ \t\r]*(?:\n|$))/;

export const site: DocsSite = {
  readFence: (fence) => readDiff({ ...fence, code: withoutDeleted(fence) }),
};

function readDiff(fence: ShownFence): ShownFence {
  const { code } = fence;
  const info = withLanguageOfDiff(fence.info) ?? (DIFF_SWITCH.test(fence.info.text) ? fence.info : undefined);
  if (!info) return fence;
  if (PATCH_HEADER.test(code.text)) {
    return { info, code, skipped: "This block is a patch and not whole code, so it is not tested." };
  }
  const kept = linesOf(code.text).filter(({ text }) => !/^-(?![+-])/.test(text));
  return { info, code: pickLines(code, kept, ({ text }) => (/^\+(?![+-])/.test(text) ? 1 : 0)) };
}

/** Makes `diff a lang="ts" b` into `ts a b`; `undefined` if it is no diff that names a language. */
function withLanguageOfDiff(info: Excerpt): Excerpt | undefined {
  const [, before, language] = DIFF_LABEL.exec(info.text) ?? [];
  if (before === undefined || language === undefined) return undefined;
  const label = { start: before.length, end: before.length + language.length };
  const afterLabel = label.end + Number(/["']/.test(info.text.charAt(label.end)));
  const beforeLabel = { start: before.indexOf("diff") + "diff".length, end: before.lastIndexOf("lang=") };
  const otherWords = beforeLabel.end > 0 ? [beforeLabel] : [];
  return pick(info, [label, ...otherWords, { start: afterLabel, end: info.text.length }]);
}
