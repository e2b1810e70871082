// typescript-estree turns TypeScript's tree into the one that we read. This esbuild plugin takes two slow steps out of
// it. It depends on the text of the package's node-utils.js, so its version is pinned, and test/stages/core/syntax holds
// what it builds to the results of the whole package.
import { readFileSync } from "node:fs";

/** By the head of a function, the code that goes before its body. */
const SHORTCUTS = {
  // We read no node's line and column.
  "function getLocFor(range, ast) {": "return NO_LOCATION;",
  // To find the `>` after type arguments, or the word after `export`, it would scan each token around them again.
  // Only where that token starts is read, and where a `>` ends.
  "function findNextToken(previousToken, parent, ast) {": `if (parent === ast) {
    const start = ts.skipTrivia(ast.text, previousToken.end);
    return { end: start + 1, getStart: () => start };
  }`,
};

const NO_LOCATION = "const NO_LOCATION = { end: { column: 0, line: 1 }, start: { column: 0, line: 1 } };";

function withShortcuts(original) {
  let text = original;
  for (const [head, shortcut] of Object.entries(SHORTCUTS)) {
    if (!text.includes(head)) throw new Error("node-utils.js has changed; update scripts/build/lean-converter.js");
    text = text.replace(head, `${head}\n${shortcut}`);
  }
  return `${text}\n${NO_LOCATION}`;
}

export const leanConverter = {
  name: "lean-converter",
  setup(build) {
    build.onLoad({ filter: /typescript-estree.dist.node-utils\.js$/ }, ({ path }) => ({
      contents: withShortcuts(readFileSync(path, "utf8")),
    }));
  },
};
