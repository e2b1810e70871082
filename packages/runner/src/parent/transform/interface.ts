import type { ExportDefaultDeclaration, Identifier, ImportAttribute, Literal, Program } from "acorn";
import { blank, type Edit } from "./edits.ts";
import { boundNames } from "./scopes.ts";

/** A statement that names another module. */
export interface Request {
  specifier: string;
  /** The value of its `type` attribute. */
  type?: string;
  start: number;
  end: number;
  specifierStart: number;
}

/** One export of a requested module, or with no `name` its namespace. */
export interface Imported {
  request: number;
  name?: string;
  offset: number;
}

/** What a module imports and exports, and the edits that remove the syntax for it. */
export interface ModuleInterface {
  requests: Request[];
  imports: Map<string, Imported>;
  /** Each exported name's own variable, or the import that it passes on. */
  exports: Map<string, string | Imported>;
  /** The requests of `export *`. */
  stars: number[];
  /** An anonymous default function was given a name, which must be set back. */
  renamesDefault: boolean;
  edits: Edit[];
}

export const DEFAULT_VARIABLE = "$default$";

const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*)*`;
const EXPORT_DEFAULT = new RegExp(`export${GAP}default`, "y");
const FUNCTION_HEAD = new RegExp(`(?:async${GAP})?function${GAP}\\*?`, "y");

const nameOf = (node: Identifier | Literal): string => (node.type === "Identifier" ? node.name : String(node.value));

function endOf(pattern: RegExp, code: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(code);
  return pattern.lastIndex;
}

function readDefault(code: string, { start, end, declaration }: ExportDefaultDeclaration, into: ModuleInterface): void {
  const keywordsEnd = endOf(EXPORT_DEFAULT, code, start);
  const [name] = declaration.type.endsWith("Declaration") ? boundNames(declaration) : [];
  into.exports.set("default", name ?? DEFAULT_VARIABLE);
  if (name !== undefined) into.edits.push(blank(code, start, keywordsEnd));
  else if (declaration.type === "FunctionDeclaration") {
    const at = endOf(FUNCTION_HEAD, code, declaration.start);
    into.edits.push(blank(code, start, keywordsEnd), { start: at, end: at, text: ` ${DEFAULT_VARIABLE}` });
    into.renamesDefault = true;
  } else {
    // By way of a property, an anonymous class or arrow is named "default", as the language has it.
    const at = code[end - 1] === ";" ? end - 1 : end;
    into.edits.push(blank(code, start, keywordsEnd, `;const{default:${DEFAULT_VARIABLE}}={default:`));
    into.edits.push({ start: at, end: at, text: "};" });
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
  const { requests, imports, exports, edits } = result;

  function addRequest(node: { start: number; end: number; attributes: ImportAttribute[] }, source: Literal): number {
    const attribute = node.attributes.find(({ key }) => nameOf(key) === "type");
    const { start, end } = node;
    edits.push(blank(code, start, end));
    const type = attribute && nameOf(attribute.value);
    return requests.push({ specifier: nameOf(source), type, start, end, specifierStart: source.start }) - 1;
  }

  for (const node of program.body) {
    if (node.type === "ImportDeclaration") {
      const request = addRequest(node, node.source);
      for (const specifier of node.specifiers) {
        const whole = specifier.type === "ImportNamespaceSpecifier";
        const name = specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : whole ? undefined : "default";
        imports.set(specifier.local.name, { request, name, offset: specifier.start });
      }
    } else if (node.type === "ExportAllDeclaration") {
      const request = addRequest(node, node.source);
      if (node.exported) exports.set(nameOf(node.exported), { request, offset: node.start });
      else result.stars.push(request);
    } else if (node.type === "ExportDefaultDeclaration") readDefault(code, node, result);
    else if (node.type === "ExportNamedDeclaration") {
      const request = node.source ? addRequest(node, node.source) : undefined;
      if (request === undefined) edits.push(blank(code, node.start, node.declaration?.start ?? node.end));
      for (const name of boundNames(node.declaration)) exports.set(name, name);
      for (const { local, exported, start } of node.specifiers) {
        const name = nameOf(local);
        exports.set(nameOf(exported), request === undefined ? name : { request, name, offset: start });
      }
    }
  }
  for (const [name, local] of exports) {
    if (typeof local === "string") exports.set(name, imports.get(local) ?? local);
  }
  return result;
}
