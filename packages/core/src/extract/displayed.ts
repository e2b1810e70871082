import { applyEdits, removal } from "../base/text/edit.ts";
import { languageNamed } from "../model/language.ts";
import { attributeWordsOf, parseInfo, readWord } from "./attributes.ts";
import { markedLines } from "./hidden-lines.ts";
import { wordsOf } from "./info-string.ts";

/** An example's code as its readers should see it: without hidden lines, and with `##` as `#`. */
export function displayedCode(code: string): string {
  const removals = markedLines(code).map(({ line, mark, hidden }) =>
    removal(hidden ? { start: line.start, end: line.end + 1 } : mark),
  );
  return applyEdits(`${code}\n`, removals).slice(0, -1);
}

/** An example's info string without our attributes; `undefined` if the fence is no example. */
export function displayedInfo(info: string): string | undefined {
  const words = wordsOf(info);
  const [first] = words;
  if (!first || parseInfo(info).foreign) return undefined;
  const candidates = new Set(attributeWordsOf(info).map(({ start }) => start));
  const kept = words.filter((word, index) => {
    // A remark in brackets goes with the attribute that it explains.
    const explained = info[word.start] === "(" ? words[index - 1] : undefined;
    const subject = explained ?? word;
    return !candidates.has(subject.start) || !readWord(subject)?.attributes;
  });
  const texts = kept.map(({ start, end }) => info.slice(start, end));
  const keepsLabel = languageNamed(first.name) !== undefined || kept[0] === first;
  return (keepsLabel ? texts : ["ts", ...texts]).join(" ");
}
