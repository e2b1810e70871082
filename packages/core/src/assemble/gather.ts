import { extname } from "node:path";
import type { Document } from "../model/document.ts";
import { languageNamed, type Language } from "../model/language.ts";
import type { Example, Extraction, Source } from "../model/example.ts";
import type { Disk } from "../project/workspace/disk.ts";
import type { Outline } from "../model/outline.ts";
import type { Excerpt } from "../base/text/excerpt.ts";
import { chainBefore } from "./chain.ts";
import type { Layout } from "./compose.ts";
import { readTemplate } from "./template.ts";
import type { Invalid, Role } from "../model/unit.ts";
import type { Part } from "./writer.ts";

export interface Gathering {
  disk: Disk;
  /** From the settings. */
  setups: readonly { file: string; code: Excerpt }[];
  extract(document: Document): Promise<Extraction>;
  outline(code: string, language: Language): Promise<Outline>;
}

/** Where the templates of `skt-<name>` may be. */
export function templateFilesOf(document: string): string[] {
  return [`${document}.skt.md`, `${document.slice(0, -extname(document).length)}.skt.md`];
}

/** Finds the set-up, the template and the earlier blocks that an example builds on. */
export async function gather(source: Source, gathering: Gathering): Promise<Layout | Invalid> {
  const { path, extraction, example } = source;
  const part = async (file: string, code: Excerpt, language: Language, role: Role): Promise<Part> => {
    return { file, code, language, role, outline: await gathering.outline(code.text, language) };
  };
  // Set-up and templates name no language of their own that we could hold them to.
  const support = (file: string, code: Excerpt, role: Role): Promise<Part> => {
    return part(
      file,
      code,
      languageNamed(extname(file).slice(1)) ?? (example.language.endsWith("x") ? "tsx" : "ts"),
      role,
    );
  };

  const chain = example.attributes.continues ? chainBefore(example, extraction.examples) : [];
  if (example.attributes.continues && chain.length === 0)
    return invalid(source, "`continue` needs an earlier example to follow on from. Remove it, or add one.");
  const found = await findTemplate(source, [...chain, example], gathering);
  if (found && "message" in found) return found;
  const template = found && readTemplate(found.code);
  if (found && !template) {
    const message = "This template has no one place for the example. Give it one line that holds only `{}`.";
    return { file: found.file, start: found.offset, end: found.offset, message };
  }

  const setups = [
    ...gathering.setups,
    ...extraction.setups.filter(({ offset }) => offset < example.offset).map(({ code }) => ({ file: path, code })),
  ];
  return {
    setups: await Promise.all(setups.map(({ file, code }) => support(file, code, "setup"))),
    ...(template && { template: { ...(await support(found.file, template.code, "template")), slot: template.slot } }),
    body: await Promise.all(
      [...chain, example].map((item) => part(path, item.code, item.language, item === example ? "own" : "earlier")),
    ),
  };
}

type Template = { file: string; offset: number; code: Excerpt };

async function findTemplate(
  source: Source,
  chain: readonly Example[],
  { disk, extract }: Gathering,
): Promise<Template | Invalid | undefined> {
  const { path, extraction, example } = source;
  const name = chain.findLast(({ attributes }) => attributes.template !== undefined)?.attributes.template;
  if (name === undefined) {
    const template = extraction.templates.findLast(({ offset }) => offset < example.offset);
    return template && { ...template, file: path };
  }
  const [expected] = templateFilesOf(path);
  const file = templateFilesOf(path).find((candidate) => disk.isFile(candidate));
  const blocks = file ? (await extract(disk.document(file)!)).examples : [];
  const block = blocks.find(({ attributes }) => attributes.template === name);
  if (block) return { file: file!, offset: block.offset, code: block.code };
  const where = (file ?? expected!).split(/[\\/]/).at(-1);
  return invalid(source, `There is no template "${name}". Add a block marked \`ts,skt-${name}\` to ${where}.`);
}

function invalid({ path, example: { offset } }: Source, message: string): Invalid {
  return { file: path, start: offset, end: offset, message };
}
