// We need TypeScript's parser and nothing else of it, but the package is one CommonJS file that no bundler can shake.
// This esbuild plugin keeps the statements that the parser reaches, and exports plain properties in place of getters.
// That cuts the time to load, and the cost of each `ts.SyntaxKind.X` in typescript-estree's inner loop.
//
// It depends on the layout of typescript.js and of typescript-eslint's files, so their versions are pinned.
// test/stages/core/syntax holds what it builds to the results of the whole packages.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { globSync } from "tinyglobby";

const require = createRequire(import.meta.url);
const TYPESCRIPT = require.resolve("typescript");
const ESTREE = dirname(require.resolve("@typescript-eslint/typescript-estree"));

/** The code that may touch `ts`. Whatever it names as `ts.NAME` is kept. */
const USERS = [
  "packages/core/src/syntax/**/*.ts",
  "scripts/build/lean-converter.js",
  `${ESTREE}/{ast-converter,check-*,convert,get*,node-utils,version-check}.js`.replaceAll("\\", "/"),
];

/** Stand-ins for modules that are loaded and never used: we ask for no comments, no Program and no library's names. */
const UNUSED = /\/(convert-comments|create-program\/shared|parseSettings\/warnAboutTSVersion)$|^\.\.?\/lib$/;

/** Left undefined: the parser mentions these, and does not use them. */
const BEYOND_PARSING = ["sys", "tracing", "SymbolObject", "TypeObject", "SignatureObject"];

function between(text, start, end) {
  const from = text.indexOf(start);
  const to = text.indexOf(end);
  if (from < 0 || to < 0) throw new Error("typescript.js has a new layout; update scripts/build/parser-only.js");
  return text.slice(from + start.length, to);
}

/** A top-level statement begins in the first column. */
const STATEMENT_START = /^(?=(?:async )?function\*? |var |\(\(\w+\) => \{$|if \(|\w+[(.])/m;
const DECLARATION = /^(?:(?:async )?function\*? |var )([\w$]+)/;
const NAMESPACE_BODY = /^\}\)\((\w+) \|\| \(/m;
const MEMBER_ASSIGNMENT = /^(?:__export\()?(\w+)[.,]/;

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\*[^]*?\*\/|^\s*\/\/.*/gm;
/** An identifier that is not a property after a dot. */
const REFERENCE = /(?<![\w$]|[^.]\.)[a-zA-Z_$][\w$]*/g;

/** Top-level statements, by the name that each defines or fills in. */
function statementsByName(body) {
  const byName = new Map();
  for (const [index, text] of body.split(STATEMENT_START).entries()) {
    const [, name] = DECLARATION.exec(text) ?? NAMESPACE_BODY.exec(text) ?? MEMBER_ASSIGNMENT.exec(text) ?? [];
    if (name) byName.set(name, [...(byName.get(name) ?? []), { text, index }]);
  }
  return byName;
}

/** The statements that `code` needs, in their own order. */
function neededBy(code, byName) {
  const needed = [];
  const pending = [code];
  for (const text of pending) {
    for (const name of text.replace(STRING_OR_COMMENT, "").match(REFERENCE) ?? []) {
      const statements = byName.get(name) ?? [];
      byName.delete(name);
      needed.push(...statements);
      pending.push(...statements.map((statement) => statement.text));
    }
  }
  return needed.sort((a, b) => a.index - b.index).map((statement) => statement.text);
}

function parserModule() {
  const text = readFileSync(TYPESCRIPT, "utf8");
  const start = "module.exports = __toCommonJS(typescript_exports);";
  const table = between(text, "__export(typescript_exports, {", start);
  const locals = new Map([...table.matchAll(/(\w+): \(\) => (\w+)/g)].map(([, name, local]) => [name, local]));
  const used = globSync(USERS).flatMap((path) => readFileSync(path, "utf8").match(/(?<=\bts\.)\w+/g) ?? []);
  const fields = [...new Set(used)].filter((name) => locals.has(name)).map((name) => `${name}: ${locals.get(name)}`);
  const footer = `setObjectAllocator(getServicesObjectAllocator());
module.exports = { __esModule: true, ${fields.join(", ")} };
module.exports.default = module.exports;`;

  const byName = statementsByName(between(text, start, "0 && (module.exports = {"));
  for (const name of BEYOND_PARSING) byName.delete(name);
  return [`"use strict"; var ${BEYOND_PARSING.join(", ")};\n`, ...neededBy(footer, byName), footer].join("");
}

export const parserOnly = {
  name: "parser-only",
  setup(build) {
    build.onLoad({ filter: /node_modules.typescript.lib.typescript\.js$/ }, () => ({ contents: parserModule() }));
    build.onResolve({ filter: UNUSED }, ({ path, importer }) =>
      importer.includes("@typescript-eslint") ? { path, namespace: "unused" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "exports.lib = new Map();" }));
  },
};
