import { linesOf, type Range } from "../base/text/lines.ts";

const CUT = /^\s*\/\/\s?---cut(?:-(before|after|start|end))?---\s*$/;

/** What twoslash's `---cut---` comments take out of a block before it is shown. The ranges ascend, and do not overlap. */
export function cutsIn(code: string): Range[] {
  if (!code.includes("---cut")) return [];
  let cuts: Range[] = [];
  const starts: number[] = [];
  const cut = (start: number, end: number): void => {
    cuts = [...cuts.filter((inner) => inner.end <= start), { start, end }];
  };
  for (const { text, start, end } of linesOf(code)) {
    const match = CUT.exec(text);
    if (!match) continue;
    const [, kind = "before"] = match;
    if (kind === "after") {
      cut(start, code.length);
      break;
    }
    if (kind === "start") starts.push(start);
    else if (kind === "end") cut(starts.pop() ?? start, end);
    else cut(0, end);
  }
  return cuts;
}
