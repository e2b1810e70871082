import { doctest, fence, MANIFEST, project, SHAPES } from "../../../support/project.js";

export const LIBRARY = {
  "package.json": { ...MANIFEST, exports: { ".": "./src/index.ts", "./solids": "./src/solids.ts" } },
  "src/index.ts": `${SHAPES}
export interface Options { rounded?: boolean; precision?: number }
export const measure = (size: Size, options: Options = {}): number => area(size) + (options.precision ?? 0);
export class Ruler {
  marks: number[] = [];
  getLength(): number { return this.marks.length; }
  extend(by: number): this { this.marks.push(by); return this; }
}
`,
  "src/solids.ts": "export const cube = (side: number): number => side ** 3;\nexport const prism = cube;\n",
};

/** Gives each block a page of its own, so that none borrows from another. */
function pagesOf(blocks, info) {
  return Object.fromEntries(
    blocks.map((code, index) => [`page-${String(index).padStart(2, "0")}.md`, fence(code, info)]),
  );
}

/** Each row is a block, and what `--fix` makes of it. A row with nothing more must be left as it is. */
export async function assertFixed(t, rows, { info = "ts", files } = {}) {
  const pages = pagesOf(
    rows.map(([before]) => before),
    info,
  );
  const p = project(t, { ...LIBRARY, ...files, ...pages });
  await doctest({ cwd: p.root, fix: true, noCache: true });
  t.deepEqual(
    Object.keys(pages).map((name) => p.read(name)),
    rows.map(([before, after = before]) => fence(after, info)),
  );
}

/** Each fix that is offered for a page: its title, whether it is safe, and the page as it would leave it. */
export async function fixesFor(t, page, files) {
  const p = project(t, { ...LIBRARY, ...files, "page.md": page });
  const { examples, warnings } = await doctest({ cwd: p.root, paths: ["page.md"], noCache: true });
  const fixes = [...examples.flatMap(({ problems }) => problems), ...warnings].flatMap((item) => item.fixes ?? []);
  return fixes.map(({ title, safe, edits }) => ({ title, safe, page: applied(page, edits) }));
}

/** Makes the edits of a fix as any client would, by their lines and columns. */
function applied(text, edits) {
  const lines = text.split(/(?<=\n)/);
  const offsetOf = (line, column) => lines.slice(0, line - 1).join("").length + column - 1;
  const ranges = edits.map(({ line, column, endLine = line, endColumn = column, text: inserted }) => ({
    start: offsetOf(line, column),
    end: offsetOf(endLine, endColumn),
    inserted,
  }));
  return ranges
    .sort((a, b) => b.start - a.start)
    .reduce((result, { start, end, inserted }) => result.slice(0, start) + inserted + result.slice(end), text);
}
