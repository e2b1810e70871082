// The name of the file that a fence shows, as docs sites write it.
import { wordsOf, type Word } from "./info-string.ts";

/** Docusaurus, Starlight and MkDocs have `title`; Nextra, Vocs and Remix `filename`; Fumadocs `tab`. */
const NAMING_WORD = /^(?:title|filename|name|tab|label)$/i;
/** A path to a script or to JSON. Its segments may have the marks that routers use, as in `app/(shop)/[id]/+page.ts`. */
const FILE_NAME = /^(?:[\p{L}\p{N}_.@~$+()[\]-]*\/)*[\p{L}\p{N}_.$+[\]-]+\.(?:[cm]?[jt]s|[jt]sx|json)$/u;
/** `[a.ts]`, which may follow the language or its marked lines with no space. */
const IN_BRACKETS = /^[^[=]*\[(.*)\](?:\{[^{}]*\})?$/;
/** `ts:a.ts` and `ts:title=a.ts`. */
const AFTER_COLON = /^\w+(?:\{[^{}]*\})?:(?:title=)?(.*)$/;
/** `{title="a.ts"}`, with which Hugo and Pandoc list a fence's attributes. */
const IN_BRACES = /^\w*\{(.*=.*)\}$/;

/** The file that an info string names, if it names one. A title such as "Using a.ts" or "a.ts (part 2)" does not. */
export function fileNameIn(info: string): string | undefined {
  if (!info.includes(".")) return undefined;
  const words = wordsOf(info);
  const textOf = ({ start, end }: Word): string => info.slice(start, end);
  // Mintlify and Code Hike take what follows the language for the title. With a word of prose after it, it is more.
  const [, second, third] = words;
  const bare =
    second && (!third || third.value !== undefined || !/^[\w(-]/.test(textOf(third))) ? [textOf(second)] : [];
  const names = words.map((word) => nameIn(word, textOf(word)));
  return [...names, ...bare].find((name) => name !== undefined && FILE_NAME.test(name));
}

function nameIn({ name, value }: Word, text: string): string | undefined {
  if (value !== undefined) return NAMING_WORD.test(name) ? value : undefined;
  const listed = IN_BRACES.exec(text)?.[1];
  if (listed !== undefined) return fileNameIn(listed);
  return (IN_BRACKETS.exec(text) ?? AFTER_COLON.exec(text))?.[1];
}
