// Makes the text of a written module: some lines of header, then its code with every column where it was.
import { applyEdits } from "@tskeptic/code";
import { ENTRY_BEGIN_KEY, COMMONJS_VARIABLES, MODULE_HANDLE } from "../../protocol/messages.ts";
import { importedNames } from "../transform/compiled.ts";
import { isModule, type ImportTarget, type ModuleNode, type SuppliedNode } from "../graph/module-node.ts";
import type { CompiledEsm, CompiledModule } from "../transform/compiled.ts";
import { positionAt, type CodePosition } from "../transform/positions.ts";
import { blankOut, replaceImportKeywords } from "../transform/edits.ts";
import type { ModuleFolder } from "./folder.ts";
import { importLink, writtenSpecifier } from "./links.ts";

/** The copy of `runner-host.entry.cts` in the `modules` folder. */
export const HOST_FILE = "host.cjs";

export interface ModuleToWrite {
  module: SuppliedNode;
  source: CompiledModule;
  /** What its `import()` and `require` calls are known to name, by specifier. */
  imports: Map<string, ImportTarget>;
  requires: Map<string, ImportTarget>;
  /** An entry is written beside the `modules` folder. A supervised one reports when its own code begins. */
  role: "module" | "entry" | "supervised entry";
}

interface HeaderLine {
  text: string;
  /** The place in the code that it was moved from, if any. */
  origin?: CodePosition;
}

/** What goes before and after a module's code. */
interface Wrapper {
  header: HeaderLine[];
  footer: string;
  usesHost: boolean;
}

export interface RewrittenModule extends Omit<Wrapper, "footer"> {
  text: string;
}

const quote = JSON.stringify;
const VARIABLES = COMMONJS_VARIABLES.join(", ");
const STRING_OR_GAP = /("(?:\\.|[^"])*"|'(?:\\.|[^'])*')|(?:\s|\/\*[^]*?\*\/|\/\/.*)+/g;

/** Quotes a specifier that is relative to the `modules` folder, for use in the file of this module. */
function quoteSpecifier({ role }: ModuleToWrite, specifier: string): string {
  return quote(role === "module" ? specifier : specifier.replace(/^\.\//, "./modules/"));
}

function beginCall({ role }: ModuleToWrite): string {
  return role === "supervised entry" ? `globalThis[Symbol.for(${quote(ENTRY_BEGIN_KEY)})]();` : "";
}

/** An object literal that gives, for each specifier, what to load or the error to throw. */
function specifierTable(targets: Map<string, ImportTarget>, link: (target: ModuleNode) => string): string {
  const entries = [...targets].map(([specifier, target]) => [specifier, isModule(target) ? link(target) : target]);
  return quote(Object.fromEntries(entries));
}

/** The arguments for the function that the host file exports. */
function hostArguments(folder: ModuleFolder, { module, imports, requires, role }: ModuleToWrite): string {
  const importTable = specifierTable(imports, (target) => importLink(folder, module, target, []).specifier);
  const requireTable = specifierTable(requires, writtenSpecifier);
  const isMain = role !== "module";
  return [quote(module.path), importTable, requireTable, isMain].join(", ");
}

/** Replaces each run of white space and comments, outside strings, with one space. */
function onOneLine(code: string): string {
  return code.replace(STRING_OR_GAP, (_, string?: string) => string ?? " ");
}

/** Import statements are hoisted in any case. Moved above the code, their new specifiers shift no column. */
function hoistedImports(folder: ModuleFolder, toWrite: ModuleToWrite, source: CompiledEsm): HeaderLine[] {
  const { module } = toWrite;
  const imported = importedNames(source);
  return module.staticImports.map(({ request: { start, specifierStart, type }, target }, index) => {
    const names = imported.flatMap(({ request, name }) => (request === index && name !== undefined ? [name] : []));
    const { specifier, isShim } = importLink(folder, module, target, names);
    const clause = onOneLine(source.code.slice(start, specifierStart));
    const attributes = type && !isShim ? ` with { type: ${quote(type)} }` : "";
    return {
      text: `${clause}${quoteSpecifier(toWrite, specifier)}${attributes};`,
      origin: positionAt(source.code, specifierStart),
    };
  });
}

/** The handle and the variables come from a shim, so they are set even for a function that a cycle calls early. */
function hostImport(folder: ModuleFolder, toWrite: ModuleToWrite, source: CompiledEsm): HeaderLine {
  const shim = folder.addShim(
    toWrite.module.path,
    `import host from "./${HOST_FILE}";\n` +
      `export const { handle: ${MODULE_HANDLE}, variables: [${VARIABLES}] } = host(${hostArguments(folder, toWrite)});\n`,
  );
  const names = [MODULE_HANDLE, ...source.freeVariables].join(", ");
  return { text: `import { ${names} } from ${quoteSpecifier(toWrite, shim)};` };
}

function esmWrapper(folder: ModuleFolder, toWrite: ModuleToWrite, source: CompiledEsm): Wrapper {
  const header = hoistedImports(folder, toWrite, source);
  const usesHost = source.keywords.length > 0 || source.freeVariables.length > 0;
  if (usesHost) header.unshift(hostImport(folder, toWrite, source));
  const begin = beginCall(toWrite);
  if (begin) header.push({ text: begin });
  return { header, footer: "", usesHost };
}

/** It keeps the real `exports` and `module`, and takes `require`, `__filename` and `__dirname` from the host file. */
function commonJsWrapper(folder: ModuleFolder, toWrite: ModuleToWrite): Wrapper {
  const host = `require("./${HOST_FILE}")(${hostArguments(folder, toWrite)})`;
  return {
    header: [
      { text: `const { handle: ${MODULE_HANDLE}, variables: $own$ } = ${host};` },
      { text: `(function (${VARIABLES}) {` },
    ],
    footer: "}).call(exports, exports, $own$[1], module, $own$[3], $own$[4]);\n",
    usesHost: true,
  };
}

/** An entry's file is always an ES module, so CommonJS there takes all of its variables from the host file. */
function commonJsEntryWrapper(folder: ModuleFolder, toWrite: ModuleToWrite): Wrapper {
  return {
    header: [
      { text: `import $make$ from ${quoteSpecifier(toWrite, `./${HOST_FILE}`)};${beginCall(toWrite)}` },
      { text: `const { handle: ${MODULE_HANDLE}, variables: $own$ } = $make$(${hostArguments(folder, toWrite)});` },
      { text: `await (async function (${VARIABLES}) {` },
    ],
    footer: "}).apply($own$[0], $own$);\n",
    usesHost: true,
  };
}

function wrapperOf(folder: ModuleFolder, toWrite: ModuleToWrite): Wrapper {
  if (toWrite.source.format === "module") return esmWrapper(folder, toWrite, toWrite.source);
  return toWrite.role === "module" ? commonJsWrapper(folder, toWrite) : commonJsEntryWrapper(folder, toWrite);
}

/** The code without its import statements, which are in the header, and without a source map comment at its end. */
function bodyOf(source: CompiledModule): string {
  const requests = source.format === "module" ? source.requests : [];
  const edits = [
    ...replaceImportKeywords(source.keywords),
    ...requests.map(({ start, end }) => blankOut(source.code, start, end)),
  ];
  return applyEdits(source.code, edits)
    .replace(/^\/\/# sourceMappingURL=.*\s*$(?![^])/m, "")
    .trimEnd();
}

function sourceMapComment(map: string | undefined, headerLines: number): string {
  if (!map) return "";
  const parsed = JSON.parse(map) as { mappings: string };
  const shifted = quote({ ...parsed, mappings: ";".repeat(headerLines) + parsed.mappings });
  // It is in two parts, or tools would take it for this file's own source map.
  return "//# source" + `MappingURL=data:application/json;base64,${Buffer.from(shifted).toString("base64")}\n`;
}

/** Returns a module's text, and adds the shims that it needs to `folder`. */
export function rewriteModule(folder: ModuleFolder, toWrite: ModuleToWrite): RewrittenModule {
  const { header, footer, usesHost } = wrapperOf(folder, toWrite);
  const sourceMap = sourceMapComment(toWrite.module.source.supplied.map, header.length);
  const lines = [...header.map(({ text }) => text), bodyOf(toWrite.source), footer + sourceMap];
  return { text: lines.join("\n"), header, usesHost };
}
