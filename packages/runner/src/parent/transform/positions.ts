/** Lines and columns start at 1. */
export interface CodePosition {
  line: number;
  column: number;
}

const lineBreaks = (): RegExp => /\r\n?|[\n\u2028\u2029]/g;

export function positionAt(code: string, offset: number): CodePosition {
  let line = 1;
  let lineStart = 0;
  for (const match of code.slice(0, offset).matchAll(lineBreaks())) {
    line++;
    lineStart = match.index + match[0].length;
  }
  return { line, column: offset - lineStart + 1 };
}

/** A line past the last gives the end of the code. */
export function offsetAt(code: string, { line, column }: CodePosition): number {
  const breaks = lineBreaks();
  for (let passed = 1; passed < line; passed++) {
    if (!breaks.test(code)) return code.length;
  }
  return breaks.lastIndex + column - 1;
}
