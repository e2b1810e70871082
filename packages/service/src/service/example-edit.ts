// Tells an edit to an example in a doc comment, which leaves the library as it is, from any other edit to its file.
import { rangeIn, SOURCE_FILE, type Parsers, type Range } from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";

/** The compiler may take this for a tag of the comment, such as `@deprecated`, even within a fence. */
const MAY_BE_TAG = /(?:^|[\s*])@/;

interface Tools {
  project: Project;
  supply: StagesByPackage;
  parsers: Parsers;
}

export async function isEditWithinExample(path: string, oldText: string, tools: Tools): Promise<boolean> {
  const { project, supply, parsers } = tools;
  const { text } = project.documents.get(path);
  const { start, kept } = commonEnds(oldText, text);
  const isWithinExample = async (version: string): Promise<boolean> => {
    const edit = { start, end: version.length - kept };
    if (MAY_BE_TAG.test(linesAround(version, edit))) return false;
    const { examples } = await parsers.extract({ path, text: version }, project.workspace);
    return examples.some(({ code }) => {
      const { file, ...range } = rangeIn(code, { start: 0, end: code.text.length });
      return !file && range.start <= edit.start && edit.end <= range.end;
    });
  };
  if (!SOURCE_FILE.test(path) || !(await isWithinExample(oldText)) || !(await isWithinExample(text))) return false;
  // The place of a syntax error is kept with the library, and would have moved.
  const pkg = project.ownerOf(path);
  return !supply.faultOf(pkg) && (await (await supply.of(pkg)).library.parseErrors(path)).length === 0;
}

/** Where two texts begin to differ, and how many characters they have in common at their ends. */
function commonEnds(a: string, b: string): { start: number; kept: number } {
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  while (start < shorter && a[start] === b[start]) start++;
  let kept = 0;
  while (start + kept < shorter && a[a.length - 1 - kept] === b[b.length - 1 - kept]) kept++;
  return { start, kept };
}

function linesAround(text: string, { start, end }: Range): string {
  const lineEnd = text.indexOf("\n", end);
  return text.slice(text.lastIndexOf("\n", start - 1) + 1, lineEnd < 0 ? undefined : lineEnd);
}
