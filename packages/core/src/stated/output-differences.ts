// Says how printed text differs from the stated one, by reading both as lists of lines, and lines as lists of words.
import { differencesOf, LINE } from "./differences.ts";
import { readShape, readWholeShape, type Container, type Shape } from "./read-shape.ts";

/** A line's end, a time with the zone that `Date` prints after it, a bracket or a comma, or any other word. */
const TOKEN = /\n|\d\d:\d\d:\d\d GMT\S*(?: \([^)\n]*\))?|[(),]|[^\s(),]+/g;
const OPENS_VALUE = /^(?:[A-Z"'[{]|<Buffer)/;

export function outputDifferences(stated: string, actual: string): string[] {
  return differencesOf(shapeOfOutput(stated), shapeOfOutput(actual), { exactNames: true });
}

/** A value that Node printed is one word, even if it is laid out over several lines, since its length decides that. */
function shapeOfOutput(text: string): Container {
  let words: Shape[] = [];
  const lines = [words];
  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    const value = OPENS_VALUE.test(token) ? readShape(text.slice(match.index)) : undefined;
    if (value) {
      words.push(value.shape);
      tokens.lastIndex = match.index + value.end;
    } else if (token === "\n") {
      words = [];
      lines.push(words);
    } else {
      words.push(shapeOfWord(token));
    }
  }
  return listOf(lines.map(shapeOfLine));
}

function shapeOfWord(text: string): Shape {
  const withGap = /\.\.\.|…/.test(text) ? readWholeShape(text) : undefined;
  return withGap ?? { kind: "word", text, isText: true };
}

function shapeOfLine(words: Shape[]): Shape {
  const [first, second] = words;
  return first?.kind === "gap" && !second ? first : { ...listOf(words), name: LINE };
}

function listOf(items: readonly Shape[]): Container {
  return { kind: "list", entries: items.map((value) => ({ value })) };
}
