import { boundNames, insertion, type Edit } from "@tskeptic/code";
import type {
  ExportAllDeclaration,
  ExportDefaultDeclaration,
  ExportNamedDeclaration,
  Identifier,
  ImportDeclaration,
  Literal,
  Program,
} from "acorn";
import { blankOut } from "./edits.ts";

/** An `import` or `export` statement that names another module. */
export interface ModuleRequest {
  specifier: string;
  /** The value of its `type` attribute. */
  type?: string;
  start: number;
  end: number;
  specifierStart: number;
}

/** One export of a requested module, or with no `name` its namespace. */
export interface ImportedName {
  /** An index into `requests`. */
  request: number;
  name?: string;
  offset: number;
}

/** The module's own variable that an export stands for, or the import that it re-exports. */
export type ExportTarget = string | ImportedName;

/** What a module imports and exports, and the edits that remove the syntax for it. */
export interface ModuleInterface {
  requests: ModuleRequest[];
  /** By local name. */
  imports: Map<string, ImportedName>;
  /** By exported name. */
  exports: Map<string, ExportTarget>;
  /** The index of each request that is an `export *`. */
  stars: number[];
  /** An anonymous default function was given a name, so its `name` must be set back to "default". */
  renamesDefault: boolean;
  edits: Edit[];
}

/** Holds a default export that has no name of its own. */
export const DEFAULT_VARIABLE = "$default$";

/** White space and comments. */
const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*)*`;
const EXPORT_DEFAULT = new RegExp(`export${GAP}default`, "y");
const FUNCTION_HEAD = new RegExp(`(?:async${GAP})?function${GAP}\\*?`, "y");

const nameOf = (node: Identifier | Literal): string => (node.type === "Identifier" ? node.name : String(node.value));

/** Where the match of a sticky pattern at `start` ends. */
function endOf(pattern: RegExp, code: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(code);
  return pattern.lastIndex;
}

/** Records a statement that names a module, and removes it from the code. Returns the index of its request. */
function addRequest(
  code: string,
  { start, end, attributes }: ImportDeclaration | ExportAllDeclaration | ExportNamedDeclaration,
  source: Literal,
  into: ModuleInterface,
): number {
  const attribute = attributes.find(({ key }) => nameOf(key) === "type");
  const type = attribute && nameOf(attribute.value);
  into.edits.push(blankOut(code, start, end));
  into.requests.push({ specifier: nameOf(source), type, start, end, specifierStart: source.start });
  return into.requests.length - 1;
}

function importedNameOf(specifier: ImportDeclaration["specifiers"][number]): string | undefined {
  if (specifier.type === "ImportNamespaceSpecifier") return undefined;
  return specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : "default";
}

function readImport(code: string, node: ImportDeclaration, into: ModuleInterface): void {
  const request = addRequest(code, node, node.source, into);
  for (const specifier of node.specifiers) {
    into.imports.set(specifier.local.name, { request, name: importedNameOf(specifier), offset: specifier.start });
  }
}

function readExportAll(code: string, node: ExportAllDeclaration, into: ModuleInterface): void {
  const request = addRequest(code, node, node.source, into);
  if (node.exported) into.exports.set(nameOf(node.exported), { request, offset: node.start });
  else into.stars.push(request);
}

function readNamedExport(code: string, node: ExportNamedDeclaration, into: ModuleInterface): void {
  if (node.source) {
    const request = addRequest(code, node, node.source, into);
    for (const { local, exported, start } of node.specifiers) {
      into.exports.set(nameOf(exported), { request, name: nameOf(local), offset: start });
    }
    return;
  }
  into.edits.push(blankOut(code, node.start, node.declaration?.start ?? node.end));
  for (const name of boundNames(node.declaration)) into.exports.set(name, name);
  for (const { local, exported } of node.specifiers) into.exports.set(nameOf(exported), nameOf(local));
}

function readDefaultExport(code: string, node: ExportDefaultDeclaration, into: ModuleInterface): void {
  const { start, end, declaration } = node;
  const keywordsEnd = endOf(EXPORT_DEFAULT, code, start);
  const [name] = declaration.type.endsWith("Declaration") ? boundNames(declaration) : [];
  into.exports.set("default", name ?? DEFAULT_VARIABLE);
  if (name !== undefined) {
    into.edits.push(blankOut(code, start, keywordsEnd));
  } else if (declaration.type === "FunctionDeclaration") {
    // It must stay a declaration to be hoisted, and a declaration needs a name.
    const nameAt = endOf(FUNCTION_HEAD, code, declaration.start);
    into.edits.push(blankOut(code, start, keywordsEnd));
    into.edits.push(insertion(nameAt, ` ${DEFAULT_VARIABLE}`));
    into.renamesDefault = true;
  } else {
    // As the value of a property `default`, an anonymous class or arrow gets the name that the language gives it.
    const valueEnd = code[end - 1] === ";" ? end - 1 : end;
    into.edits.push(blankOut(code, start, keywordsEnd, `;const{default:${DEFAULT_VARIABLE}}={default:`));
    into.edits.push(insertion(valueEnd, "};"));
  }
}

export function readInterface(code: string, program: Program): ModuleInterface {
  const result: ModuleInterface = {
    requests: [],
    imports: new Map(),
    exports: new Map(),
    stars: [],
    renamesDefault: false,
    edits: [],
  };
  for (const node of program.body) {
    if (node.type === "ImportDeclaration") readImport(code, node, result);
    else if (node.type === "ExportAllDeclaration") readExportAll(code, node, result);
    else if (node.type === "ExportDefaultDeclaration") readDefaultExport(code, node, result);
    else if (node.type === "ExportNamedDeclaration") readNamedExport(code, node, result);
  }
  // An export of an imported variable is a re-export. The import may come after it, so this needs a second pass.
  for (const [name, target] of result.exports) {
    const imported = typeof target === "string" ? result.imports.get(target) : undefined;
    if (imported) result.exports.set(name, imported);
  }
  return result;
}
