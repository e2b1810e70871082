// The manual's pages, and the library that their samples document.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MANIFEST, REPOSITORY } from "./project.js";

export const read = (path) => readFileSync(join(REPOSITORY, path), "utf8");

/** The samples of Markdown on a page. */
export const samplesIn = (page) => Array.from(read(page).matchAll(/^````md\n([^]*?)^````$/gm), (match) => match[1]);

export const MONEY = {
  "package.json": { ...MANIFEST, name: "@shop/money" },
  "src/index.ts": read("examples/workspace/packages/money/src/index.ts"),
};
