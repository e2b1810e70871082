import { dirname, join } from "node:path";
import {
  CODE_WITHOUT_FENCE,
  groupBy,
  specifiersIn,
  templateFilesOf,
  wordsOf,
  type Document,
  type Example,
  type Extraction,
  type Outline,
  type Package,
  type Parsers,
} from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { ImportFinder } from "./import-finder.ts";

/** With `CODE_WITHOUT_FENCE`, the syntax that takes code from another file, or moves it to another folder. */
const CODE_ELSEWHERE = /\bfile ?=|@filename|\{include\}|literalinclude|raw-loader|\?raw|skt-/;

/** Only tells which pages are worth parsing. Its groups are the list of names and the specifier. */
const NAMED_IMPORT = /\bimport\s+(?:type\s+)?\{(\s*[\w$][\w$\s,]*)\}\s*from\s*["']([^"'\n]+)["']/g;

export interface Import {
  specifier: string;
  targets: readonly string[];
  /** The exports that it takes. Unset, it may use any. */
  names?: string[] | undefined;
  /** The name that it gives. */
  local?: string;
}

/** An example, a set-up or a template, and what it uses. */
export interface Block {
  /** Its path is made up, and gives its folder and its language. */
  code: Document;
  outline: Outline;
  imports: Import[];
  /** The names that it uses and does not declare. Where the parser may miss some, these are all of its words. */
  free: ReadonlySet<string>;
}

export interface PageContext {
  pkg: Package;
  project: Project;
  parsers: Parsers;
  finder: ImportFinder;
}

/** A document that may hold examples. It is parsed only when its text shows that it may be affected. */
export interface Page {
  document: Document;
  /** With all the code that it takes from other files. */
  text: string;
  /** Where it looks for that code. */
  otherFiles: readonly string[];
  /** The folders from which its relative imports may start. */
  folders: readonly string[];
  /** All that its text seems to import. */
  imports: Import[];
}

export async function readPage(document: Document, context: PageContext): Promise<Page> {
  const { path, text } = document;
  const ownFolder = [dirname(path)];
  if (!CODE_WITHOUT_FENCE.test(text) && !CODE_ELSEWHERE.test(text)) {
    return { document, text, otherFiles: [], folders: ownFolder, imports: likelyImportsIn(text, ownFolder, context) };
  }
  const extraction = await context.parsers.extract(document, context.project.workspace);
  const { examples, includedFiles = [] } = extraction;
  const names = examples.flatMap(({ attributes, twoslash }) => [
    ...(attributes.file ? [attributes.file] : []),
    ...(twoslash?.files ?? []).map(({ name }) => name),
  ]);
  const files = [path, ...includedFiles, ...names.map((name) => join(dirname(path), name))];
  const folders = [...new Set(files.map(dirname))];
  const whole = [text, ...examples.map(codeOf), ...(await supportsOf(path, extraction, context))].join("\n");
  const otherFiles = [...includedFiles, ...templateFilesOf(path)].map((file) => context.finder.asListed(file));
  return { document, text: whole, otherFiles, folders, imports: likelyImportsIn(whole, folders, context) };
}

/** By example, the blocks of some of a page's examples. */
export async function blocksOf(
  examples: readonly Example[],
  folders: readonly string[],
  context: PageContext,
): Promise<Map<Example, Block>> {
  const read = async (example: Example): Promise<[Example, Block]> => [
    example,
    await readBlock(codeOf(example), folders, context, example),
  ];
  return new Map(await Promise.all(examples.map(read)));
}

/** It asks for the outline that assembly does, so that the code is parsed once for both. */
export async function readBlock(
  text: string,
  folders: readonly string[],
  context: PageContext,
  example?: Example,
): Promise<Block> {
  const { bareValues = false, evaluateValues } = context.pkg.settings;
  const language = example?.language ?? "ts";
  const evaluates = example?.attributes.evaluateValues ?? evaluateValues;
  const outline = await context.parsers.outline(text, language, bareValues, evaluates);
  // In JavaScript, a doc comment may name a type.
  const mayMissNames = outline.isPartial === true || text.includes("/**");
  const free = mayMissNames ? wordsOf(text) : new Set(outline.free.map(({ name }) => name));
  const imports = importsIn(text, folders, context).flatMap((item): Import[] => {
    const statements = outline.imports.filter(({ specifier }) => specifier === item.specifier);
    const bindings = statements.flatMap((statement) => statement.bindings);
    const named = bindings.map(({ local, imported }) => {
      const takesAll = imported === "*" || imported === "=";
      return { ...item, local, names: takesAll ? undefined : [imported] };
    });
    const uses = outline.specifiers.filter(({ value }) => value === item.specifier);
    const isOnlyNamed = named.length > 0 && uses.length === statements.length;
    if (!isOnlyNamed) return [...named, item];
    return mayMissNames ? [...named, { ...item, names: [...free] }] : named;
  });
  return { code: { path: join(folders[0] ?? "", `example.${language}`), text }, outline, imports, free };
}

/** A specifier gets names only if each of its imports is a plain list of them. */
function likelyImportsIn(text: string, folders: readonly string[], context: PageContext): Import[] {
  const lists = groupBy([...text.matchAll(NAMED_IMPORT)], (match) => match[2]);
  const others = specifiersIn(text.replace(NAMED_IMPORT, ""));
  return importsIn(text, folders, context).map((item) => {
    const clauses = others.includes(item.specifier) ? undefined : lists.get(item.specifier)?.map((match) => match[1]);
    return { ...item, names: clauses && [...wordsOf(clauses.join())] };
  });
}

function importsIn(text: string, folders: readonly string[], { finder }: PageContext): Import[] {
  const found = folders.flatMap((folder) => [...finder.targetsIn(join(folder, "example.tsx"), text)]);
  return found.map(([specifier, targets]) => ({ specifier, targets }));
}

/** The code of a page's set-ups and templates, of which some may stand in a file of their own. */
export async function supportsOf(
  path: string,
  extraction: Extraction,
  { project, parsers }: PageContext,
): Promise<string[]> {
  const { setups, templates, examples } = extraction;
  const files = examples.some(({ attributes }) => attributes.template !== undefined) ? templateFilesOf(path) : [];
  const apart = await Promise.all(files.map((file) => parsers.extract(project.documents.get(file))));
  return [...setups, ...templates, ...apart.flatMap((file) => file.examples)].map(({ code }) => code.text);
}

export function codeOf({ code, twoslash, region }: Example): string {
  const effects = (region?.effects ?? []).map((effect) => `{ ${effect.code} }`);
  return [...(twoslash?.files ?? []).map((file) => file.code.text), ...effects, code.text].join("\n");
}
