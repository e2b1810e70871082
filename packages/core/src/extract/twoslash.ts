import { pick } from "../base/text/excerpt.ts";
import type { Example, Twoslash } from "../model/example.ts";
import { languageOfFile } from "../model/language.ts";
import { mergeAttributes } from "./attributes.ts";

type VirtualFile = NonNullable<Twoslash["files"]>[number];

/** An `@filename` comment, and where it stands in the code. */
interface FileStart {
  name: string;
  start: number;
}

const NOTATION = /^[ \t]*\/\/ ?@(\w+)(?::[ \t]*(.*\S|))?[ \t]*$/gm;

/** The compiler options that a block may set. The others concern output, which is not shown. */
const SWITCH =
  /^(strict\w*|noImplicit\w+|noUnchecked\w+|noUnused(Locals|Parameters)|noPropertyAccessFromIndexSignature|noFallthroughCasesInSwitch|exactOptionalPropertyTypes|useUnknownInCatchVariables|useDefineForClassFields|experimentalDecorators|emitDecoratorMetadata|checkJs|isolatedModules|verbatimModuleSyntax|erasableSyntaxOnly|allowUnreachableCode|allowUnusedLabels)$/;

/** Applies what the example says in twoslash's comments. */
export function readTwoslash(example: Example): Example {
  if (!example.code.text.includes("@")) return example;
  const twoslash: Twoslash = {};
  const filenames: FileStart[] = [];
  let { attributes } = example;
  for (const { 1: name = "", 2: value = "", index } of example.code.text.matchAll(NOTATION)) {
    const codes = value.match(/\d+/g)?.map((code) => `TS${code}`) ?? [];
    if (name === "errors" && codes.length > 0) {
      attributes = mergeAttributes(attributes, { compileFail: [], codes });
      twoslash.listsErrors = true;
    } else if (name === "noErrors" && value !== "false") twoslash.suppressed = codes;
    else if (name === "filename" && value) filenames.push({ name: value, start: index });
    else {
      const option = optionValue(name, value);
      if (option !== undefined) twoslash.compilerOptions = { ...twoslash.compilerOptions, [name]: option };
    }
  }
  const result = { ...example, attributes };
  if (filenames.length > 0) {
    const { main, others } = splitFiles(example, filenames);
    result.code = main.code;
    result.language = languageOfFile(main.name) ?? example.language;
    twoslash.files = others;
  }
  if (Object.keys(twoslash).length > 0) result.twoslash = twoslash;
  return result;
}

function optionValue(name: string, value: string): unknown {
  if (SWITCH.test(name)) return value !== "false";
  return name === "lib" || name === "types" ? value.split(/[\s,]+/).filter(Boolean) : undefined;
}

/** The last script is the example, and the other parts are files that it may import. */
function splitFiles({ code, language }: Example, filenames: FileStart[]): { main: VirtualFile; others: VirtualFile[] } {
  const starts = [{ name: `index.${language}`, start: 0 }, ...filenames];
  const parts = starts.map(({ name, start }, index): VirtualFile => {
    // JSON has no comments, so it begins on the line after its name.
    const from = name.endsWith(".json") ? code.text.indexOf("\n", start) + 1 : start;
    const end = starts[index + 1]?.start ?? code.text.length;
    return { name, code: pick(code, [{ start: from, end }]) };
  });
  // What comes before the first name is a file only if it has more than comments.
  const files = parts.filter((file, index) => index > 0 || /^\s*[^\s/]/m.test(file.code.text));
  const main = files.findLast((file) => languageOfFile(file.name)) ?? files.at(-1);
  if (!main) throw new Error("An example with an `@filename` has at least one file.");
  return { main, others: files.filter((file) => file !== main) };
}
