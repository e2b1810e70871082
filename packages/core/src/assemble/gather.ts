import { basename, extname } from "node:path";
import type { Excerpt } from "../base/text/excerpt.ts";
import type { Document } from "../model/document.ts";
import type { Example, Extraction, Source } from "../model/example.ts";
import { languageNamed, type Language } from "../model/language.ts";
import type { Outline } from "../model/outline.ts";
import type { Invalid, Role } from "../model/unit.ts";
import type { Disk } from "../project/workspace/disk.ts";
import { chainBefore } from "./chain.ts";
import type { Layout, Part } from "./layout.ts";
import { freeNames } from "./needs.ts";
import { readTemplate } from "./template.ts";

/** Where the Parts of a Layout come from, besides the example's own document. */
export interface LayoutSources {
  disk: Disk;
  /** From the settings. */
  setups: readonly { file: string; code: Excerpt }[];
  extract: (document: Document) => Promise<Extraction>;
  /** `evaluateValues` is by default the setting. */
  outline: (code: string, language: Language, evaluateValues?: boolean) => Promise<Outline>;
}

interface TemplateBlock {
  file: string;
  offset: number;
  code: Excerpt;
}

/** Where the templates of `skt-<name>` may be, the usual place first. */
export function templateFilesOf(document: string): [string, string] {
  return [`${document}.skt.md`, `${document.slice(0, -extname(document).length)}.skt.md`];
}

/** Finds the set-up, the template and the earlier blocks that an example builds on. */
export async function gather(source: Source, sources: LayoutSources): Promise<Layout | Invalid> {
  const { path, extraction, example, completion } = source;
  const partOf = async (file: string, code: Excerpt, language: Language, role: Role): Promise<Part> => {
    const evaluateValues = role === "own" ? example.attributes.evaluateValues : undefined;
    return { file, code, language, role, outline: await sources.outline(code.text, language, evaluateValues) };
  };
  // Set-up and templates in a document name no language, so they are read as the widest one that fits the example.
  const widest = example.language.endsWith("x") ? "tsx" : "ts";
  const supportOf = (file: string, code: Excerpt, role: Role): Promise<Part> =>
    partOf(file, code, languageNamed(extname(file).slice(1)) ?? widest, role);

  const chain = example.attributes.continues ? chainBefore(example, extraction.examples) : [];
  if (example.attributes.continues && chain.length === 0) {
    return invalid(source, "`continue` needs an earlier example to follow on from. Remove it, or add one.");
  }
  const block = await findTemplate(source, [...chain, example], sources);
  if (block && "message" in block) return block;
  const template = block && readTemplate(block.code);
  if (block && !template) {
    const message = "This template has no one place for the example. Give it one line that holds only `{}`.";
    return { file: block.file, start: block.offset, end: block.offset, message };
  }

  const inDocument = extraction.setups.filter(({ offset }) => offset < example.offset);
  const setupBlocks = [...sources.setups, ...inDocument.map(({ code }) => ({ file: path, code }))];
  const earlierBlocks = [
    ...chain.map(({ code, language }) => ({ file: path, code, language })),
    ...(completion?.supplied ?? []),
  ];
  const ownBlock = completion ?? example;
  const [setups, earlier, own] = await Promise.all([
    Promise.all(setupBlocks.map(({ file, code }) => supportOf(file, code, "setup"))),
    Promise.all(earlierBlocks.map(({ file, code, language }) => partOf(file, code, language, "earlier"))),
    partOf(path, ownBlock.code, ownBlock.language, "own"),
  ]);
  own.region = example.region;
  if (chain[0] && earlier[0]) earlier[0].region = chain[0].region;
  const layout: Layout = {
    setups,
    body: [...inOrder(earlier.slice(0, chain.length), earlier.slice(chain.length)), own],
    own,
  };
  if (template) layout.template = { ...(await supportOf(block.file, template.code, "template")), slot: template.slot };
  return layout;
}

/** What a reader supplies may build on the chain, and so follows it, unless the chain itself needs that. */
function inOrder(chain: readonly Part[], supplied: readonly Part[]): Part[] {
  const declared = new Set(supplied.flatMap(({ outline }) => outline.declared));
  const isNeeded = declared.size > 0 && freeNames(chain).some(({ name }) => declared.has(name));
  return isNeeded ? [...supplied, ...chain] : [...chain, ...supplied];
}

async function findTemplate(
  source: Source,
  chain: readonly Example[],
  { disk, extract }: LayoutSources,
): Promise<TemplateBlock | Invalid | undefined> {
  const { path, extraction, example } = source;
  const name = chain.findLast(({ attributes }) => attributes.template !== undefined)?.attributes.template;
  if (name === undefined) {
    const template = extraction.templates.findLast(({ offset }) => offset < example.offset);
    return template && { ...template, file: path };
  }
  const [usual, other] = templateFilesOf(path);
  const file = !disk.isFile(usual) && disk.isFile(other) ? other : usual;
  const document = disk.document(file);
  const blocks = document ? (await extract(document)).examples : [];
  const block = blocks.find(({ attributes }) => attributes.template === name);
  if (block) return { file, offset: block.offset, code: block.code };
  if (blocks[0]?.invalid?.isFault) return { file, ...blocks[0].invalid };
  return invalid(source, `There is no template "${name}". Add a block marked \`ts,skt-${name}\` to ${basename(file)}.`);
}

function invalid({ path, example: { offset } }: Source, message: string): Invalid {
  return { file: path, start: offset, end: offset, message };
}
