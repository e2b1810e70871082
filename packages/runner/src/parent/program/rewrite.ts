import { isModule, type Module } from "../graph/graph.ts";
import type { Thrown } from "../../protocol/job.ts";
import { BEGIN, COMMONJS_VARIABLES, HANDLE } from "../../protocol/messages.ts";
import type { Compiled, CompiledEsm } from "../transform/compiled.ts";
import { applyEdits, blank, keywordEdits, positionAt, type Position } from "../transform/edits.ts";
import type { ModuleFolder } from "./folder.ts";
import { importLink, specifierOf } from "./links.ts";

export const HOST_FILE = "host.cjs";

/** A module to write, with what its `import()` and `require` calls are known to name. */
export interface Piece {
  module: Module;
  source: Compiled;
  imports: Map<string, Module | Thrown>;
  requires: Map<string, Module | Thrown>;
  role: "module" | "entry" | "supervised entry";
}

export interface Rewritten {
  text: string;
  /** One for each line that was put before the code: where it comes from, if anywhere. */
  heading: (Position | undefined)[];
  /** Whether it needs the host file. */
  hosted: boolean;
}

const quote = JSON.stringify;
const VARIABLES = COMMONJS_VARIABLES.join(", ");

function hostArguments(folder: ModuleFolder, { module, imports, requires, role }: Piece): string {
  const table = (targets: Piece["imports"], link: (target: Module) => string): string =>
    quote(
      Object.fromEntries(
        [...targets].map(([specifier, target]) => [specifier, isModule(target) ? link(target) : target]),
      ),
    );
  const imported = table(imports, (target) => importLink(folder, module, target, []).specifier);
  return [
    quote(module.path),
    imported,
    table(requires, (target) => specifierOf(folder, target)),
    role !== "module",
  ].join(", ");
}

/** Import statements are hoisted in any case. Moved above the code, their new specifiers shift no column. */
function hoistRequests(
  folder: ModuleFolder,
  { module }: Piece,
  source: CompiledEsm,
  link: (to: string) => string,
): string[] {
  const wanted = [...source.imports, ...source.exports.values()].filter((each) => typeof each !== "string");
  return source.requests.map(({ start, specifierStart, type }, index) => {
    const names = wanted.flatMap(({ request, name }) => (request === index && name !== undefined ? [name] : []));
    const { specifier, shimmed } = importLink(folder, module, module.targets[index]!, names);
    const clause = source.code
      .slice(start, specifierStart)
      .replace(/("(?:\\.|[^"])*"|'(?:\\.|[^'])*')|(?:\s|\/\*[^]*?\*\/|\/\/.*)+/g, (_, text?: string) => text ?? " ");
    return `${clause}${quote(link(specifier))}${type && !shimmed ? ` with { type: ${quote(type)} }` : ""};`;
  });
}

function sourceMapComment(map: string | undefined, lines: number): string {
  if (!map) return "";
  const parsed = JSON.parse(map) as { mappings: string };
  const shifted = quote({ ...parsed, mappings: ";".repeat(lines) + parsed.mappings });
  // In two parts, or tools would take it for this file's own.
  return "//# source" + `MappingURL=data:application/json;base64,${Buffer.from(shifted).toString("base64")}\n`;
}

/** The text of a module's file: some lines of heading, then its code with every column where it was. */
export function rewrite(folder: ModuleFolder, piece: Piece): Rewritten {
  const { module, source, role } = piece;
  const link = (specifier: string): string =>
    role === "module" ? specifier : specifier.replace(/^\.\//, "./modules/");
  const edits = keywordEdits(source.keywords);
  const lines: string[] = [];
  const heading: Rewritten["heading"] = [];
  const begin = role === "supervised entry" ? `globalThis[Symbol.for(${quote(BEGIN)})]();` : "";
  const variables = source.format === "commonjs" ? [] : source.freeVariables;
  const hosted = source.format === "commonjs" || edits.length > 0 || variables.length > 0;
  let ending = "";

  if (source.format === "module") {
    lines.push(...hoistRequests(folder, piece, source, link));
    heading.push(...source.requests.map(({ specifierStart }) => positionAt(source.code, specifierStart)));
    edits.push(...source.requests.map(({ start, end }) => blank(source.code, start, end)));
    if (hosted) {
      // From a module of their own, they are there even for a function that a cycle calls early.
      const shim = folder.addShim(
        module.path,
        `import host from "./${HOST_FILE}";\n` +
          `export const { handle: ${HANDLE}, variables: [${VARIABLES}] } = host(${hostArguments(folder, piece)});\n`,
      );
      lines.unshift(`import { ${[HANDLE, ...variables].join(", ")} } from ${quote(link(`./${shim}`))};`);
      heading.unshift(undefined);
    }
    if (begin) lines.push(begin);
  } else if (role === "module") {
    lines.push(
      `const { handle: ${HANDLE}, variables: $own$ } = require("./${HOST_FILE}")(${hostArguments(folder, piece)});`,
    );
    lines.push(`(function (${VARIABLES}) {`);
    ending = "}).call(exports, exports, $own$[1], module, $own$[3], $own$[4]);\n";
  } else {
    lines.push(`import $make$ from ${quote(link(`./${HOST_FILE}`))};${begin}`);
    lines.push(`const { handle: ${HANDLE}, variables: $own$ } = $make$(${hostArguments(folder, piece)});`);
    lines.push(`await (async function (${VARIABLES}) {`);
    ending = "}).apply($own$[0], $own$);\n";
  }

  const code = applyEdits(source.code, edits).replace(/^\/\/# sourceMappingURL=.*\s*$(?![^])/m, "");
  const text = [...lines, code.trimEnd(), ending + sourceMapComment(module.source.supplied?.map, lines.length)].join(
    "\n",
  );
  return { text, heading: lines.map((_, index) => heading[index]), hosted };
}
