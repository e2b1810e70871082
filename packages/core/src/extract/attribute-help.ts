// What an editor offers and explains on a fence.
import { contains, type Range } from "../base/text/lines.ts";
import { attributeWordsOf, readWord } from "./attributes.ts";
import { wordsOf } from "./info-string.ts";

export interface AttributeHelp {
  /** As it is typed. One that ends in `=` or `-` is followed by a value. */
  word: string;
  /** The same with a value, if it needs one. */
  sample: string;
  /** Markdown. */
  meaning: string;
}

const MEANINGS: Record<string, string> = {
  ignore: "The example is neither checked nor run.",
  no_run: "The example is type-checked, and is not run.",
  compile_fail:
    'The example must not compile. Add a code such as `TS2345`, or write `compile_fail="text"`, to say how it fails.',
  should_throw:
    'The example must compile, and then throw or reject. With `should_throw="text"`, the error must have that text.',
  continue: "The example follows on from the one before it, and has its variables.",
  no_prelude: "Nothing is imported for the example, so it must import all that it uses.",
  standalone: "The example runs in a process of its own.",
  network: "The example may reach other hosts than this one.",
  dom: "The example has a DOM, from happy-dom or jsdom.",
  tempdir: "The example runs in an empty folder, which is removed afterwards.",
  "timeout=5000": "The example's time limit, in milliseconds.",
  "now=2014-10-06T12:00:00Z": "The example's clock starts at this ISO time.",
  "file=./name.ts": "Later examples on the page can import this block by this path.",
  "package=name": "The example is tested with this member of the workspace.",
  "placeholders=user,db": "These names and modules stand for the reader's own.",
  "ignore-windows": "The example is ignored on one platform, or on one version of Node, as in `ignore-node20`.",
  "skt-name": "The example is put into the template of this name, from the page's `.skt.md` file.",
  "skeptic-template": "This block is the template of the examples below it. They take the place of its `{}`.",
  esnext: "The example is checked against this edition's library. The editions run from `es2015` to `esnext`.",
  TS2345: "With `compile_fail`: the compiler must give an error with this code.",
};

export const ATTRIBUTE_HELP: readonly AttributeHelp[] = Object.entries(MEANINGS).map(([sample, meaning]) => ({
  word: /^(?:\w+=|ignore-|skt-|TS)/.exec(sample)?.[0] ?? sample,
  sample,
  meaning,
}));

/** The attribute at an offset of an info string, however it is spelt. */
export function attributeAt(info: string, offset: number): (Range & AttributeHelp) | undefined {
  const word = attributeWordsOf(info).find((range) => contains(range, offset));
  const [field] = Object.keys((word && readWord(word)?.attributes) ?? {});
  const setsField = ({ sample }: AttributeHelp): boolean =>
    wordsOf(sample).some((other) => Object.hasOwn(readWord(other)?.attributes ?? {}, field ?? ""));
  const help = ATTRIBUTE_HELP.find(setsField);
  return word && help && { start: word.start, end: word.end, ...help };
}
