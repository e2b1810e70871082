import { pick, slice } from "../base/text/excerpt.ts";
import { suppresses, type Example, type Twoslash } from "../model/example.ts";
import { languageOfFile } from "../model/language.ts";
import { mergeAttributes } from "./attributes.ts";
import { cutsIn } from "./cuts.ts";
import { compilerOptionOf, isOn } from "./twoslash-options.ts";

type VirtualFile = NonNullable<Twoslash["files"]>[number];

/** An `@filename` comment, and where it stands in the code. */
interface FileStart {
  name: string;
  start: number;
}

const NOTATION = /^[ \t]*\/\/ ?@(\w+)(?::[ \t]*(.*\S|))?[ \t]*$/gm;

/** Applies what the example says in twoslash's comments. Those that only choose what is shown have no effect. */
export function readTwoslash(example: Example): Example {
  const { code } = example;
  if (!code.text.includes("@")) return example;
  const twoslash: Twoslash = {};
  const filenames: FileStart[] = [];
  const listed: string[] = [];
  let validatesErrors = true;
  for (const { 1: written = "", 2: value = "", index } of code.text.matchAll(NOTATION)) {
    const name = written.toLowerCase();
    const codes = value.match(/\d+/g)?.map((digits) => `TS${digits}`) ?? [];
    const option = compilerOptionOf(name, value);
    if (option) twoslash.compilerOptions = { ...twoslash.compilerOptions, ...option };
    else if (name === "errors") listed.push(...codes);
    else if (name === "noerrors" && isOn(value)) twoslash.suppressed = codes;
    else if (name === "noerrorvalidation") validatesErrors = !isOn(value);
    else if (name === "noerrorscutted" && isOn(value)) twoslash.cut = pick(code, cutsIn(code.text));
    else if (written === "filename" && value) filenames.push({ name: value, start: index });
  }
  if (!validatesErrors) twoslash.suppressed = [];

  const result = { ...example };
  const expected = listed.filter((item) => !suppresses(twoslash, item));
  if (expected.length > 0) {
    result.attributes = mergeAttributes(example.attributes, { compileFail: [], codes: expected });
    twoslash.listsErrors = true;
  }
  if (filenames.length > 0) {
    const { main, others } = splitFiles(example, filenames);
    result.code = main.code;
    result.language = languageOfFile(main.name) ?? example.language;
    twoslash.files = others;
  }
  if (Object.keys(twoslash).length > 0) result.twoslash = twoslash;
  return result;
}

/** The last script is the example, and the other parts are files that it may import. */
function splitFiles({ code, language }: Example, filenames: FileStart[]): { main: VirtualFile; others: VirtualFile[] } {
  const starts = [{ name: `index.${language}`, start: 0 }, ...filenames];
  const parts = starts.map(({ name, start }, index): VirtualFile => {
    // JSON has no comments, so it begins on the line after its name.
    const from = name.endsWith(".json") ? code.text.indexOf("\n", start) + 1 : start;
    const end = starts[index + 1]?.start ?? code.text.length;
    return { name, code: slice(code, { start: from, end }) };
  });
  // What comes before the first name is a file only if it has more than comments.
  const files = parts.filter((file, index) => index > 0 || /^\s*[^\s/]/m.test(file.code.text));
  const main = files.findLast((file) => languageOfFile(file.name)) ?? files.at(-1);
  if (!main) throw new Error("An example with an `@filename` has at least one file.");
  return { main, others: files.filter((file) => file !== main) };
}
