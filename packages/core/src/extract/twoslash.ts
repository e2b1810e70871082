import { pick, type Excerpt } from "../base/text/excerpt.ts";
import { mergeAttributes } from "./attributes.ts";
import { languageNamed } from "../model/language.ts";
import type { Example, Twoslash } from "../model/example.ts";

const NOTATION = /^[ \t]*\/\/ ?@(\w+)(?::[ \t]*(.*?))?[ \t]*$/gm;

/** The compiler options that a block may set. The others concern output, which is not shown. */
const SWITCH =
  /^(strict\w*|noImplicit\w+|noUnchecked\w+|noUnused(Locals|Parameters)|noPropertyAccessFromIndexSignature|noFallthroughCasesInSwitch|exactOptionalPropertyTypes|useUnknownInCatchVariables|useDefineForClassFields|experimentalDecorators|emitDecoratorMetadata|checkJs|isolatedModules|verbatimModuleSyntax|erasableSyntaxOnly|allowUnreachableCode|allowUnusedLabels)$/;

/** Applies what the example says in twoslash's comments. */
export function readTwoslash(example: Example): Example {
  if (!example.code.text.includes("@")) return example;
  const twoslash: Twoslash = {};
  const filenames: { name: string; start: number }[] = [];
  let { attributes } = example;
  for (const { 1: name = "", 2: value = "", index } of example.code.text.matchAll(NOTATION)) {
    const codes = value.match(/\d+/g)?.map((code) => `TS${code}`) ?? [];
    if (name === "errors" && codes.length > 0) attributes = mergeAttributes(attributes, { compileFail: [], codes });
    else if (name === "noErrors" && value !== "false") twoslash.suppressed = codes;
    else if (name === "filename" && value) filenames.push({ name: value, start: index });
    else {
      const option = optionValue(name, value);
      if (option !== undefined) twoslash.compilerOptions = { ...twoslash.compilerOptions, [name]: option };
    }
  }
  const main = filenames.length > 0 ? splitFiles(example, filenames, twoslash) : {};
  return { ...example, attributes, ...main, ...(Object.keys(twoslash).length > 0 && { twoslash }) };
}

function optionValue(name: string, value: string): unknown {
  if (SWITCH.test(name)) return value !== "false";
  return name === "lib" || name === "types" ? value.split(/[\s,]+/).filter(Boolean) : undefined;
}

/** The last script is the example, and the other parts are files that it may import. */
function splitFiles(
  { code, language }: Example,
  filenames: { name: string; start: number }[],
  twoslash: Twoslash,
): Pick<Example, "code" | "language"> {
  const sections = [{ name: `index.${language}`, start: 0 }, ...filenames];
  const files = sections
    .map(({ name, start }, index): { name: string; code: Excerpt } => {
      const from = name.endsWith(".json") ? code.text.indexOf("\n", start) + 1 : start;
      return { name, code: pick(code, [{ start: from, end: sections[index + 1]?.start ?? code.text.length }]) };
    })
    .filter((file, index) => index > 0 || /^\s*[^\s/]/m.test(file.code.text));
  const languageOf = (name: string): Example["language"] | undefined => languageNamed(name.split(".").at(-1)!);
  const main = files.findLast((file) => languageOf(file.name)) ?? files.at(-1)!;
  twoslash.files = files.filter((file) => file !== main);
  return { code: main.code, language: languageOf(main.name) ?? language };
}
