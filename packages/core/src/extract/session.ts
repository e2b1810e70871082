// A session at a prompt is read as the code that was typed, with each answer as a stated result.
import jsTokens from "js-tokens";
import { edited, insertion, removal, type Edit } from "../base/text/edit.ts";
import { linesOf, type Line } from "../base/text/lines.ts";
import { isTrivia } from "../base/text/words.ts";
import type { Example } from "../model/example.ts";
import { ANSWER_OPENINGS } from "../stated/markers.ts";

const PROMPT = /^> (?=\s*\S)|^>$/;
/** The shell's command, and Node's greeting, may come first. */
const STARTS_NODE = /^\s*(?:\$ node(?: +--?\S+)* *\n|Welcome to Node)/;
/** Node's prompt for a further line, in its older and its newer form. Some repeat the first prompt. */
const FURTHER_PROMPT = /^(?:\.{3,}|\||>)(?: |$)/;
/** A further prompt, or the next call of a chain. */
const GOES_ON = /^(?:\.{3,} |\| |\s+\??\.[A-Za-z_$])/;
/** What a browser's console puts before an answer. */
const ANSWER_SIGN = /^(?:<[·⋅-]?|←|=>) +/;

/** What was typed at one prompt, and the lines that came back. */
interface Exchange {
  input: Line[];
  answer: Line[];
}

/** An example with its session, if it is one, rewritten as code. */
export function readSession(example: Example): Example {
  const { language, code, asWritten = { language, code: code.text } } = example;
  const edits = /^> /m.test(code.text) ? sessionEdits(code.text) : [];
  return edits.length > 0 ? { ...example, code: edited(code, edits), asWritten } : example;
}

/** Whether some text starts Node from a shell, and goes on at its prompt. */
export function beginsNodeSession(text: string): boolean {
  return STARTS_NODE.test(text) && /^> \S/m.test(text);
}

function sessionEdits(code: string): Edit[] {
  const lines = linesOf(code);
  const first = lines.findIndex(({ text }) => PROMPT.test(text));
  const before = lines.slice(0, first).map(({ text }) => text);
  const exchanges = exchangesIn(lines.slice(first));
  const startsNode = beginsNodeSession(code);
  const beginsBlock = startsNode || before.every(isBlankOrComment);
  // Directly below code, `>` is an operator or closes a bracket, and with no answer it may mark output.
  const isSetApart = before.at(-1)?.trim() === "" && !isOpen(before.join("\n"));
  const isSession = first >= 0 && (beginsBlock || (isSetApart && exchanges.some(({ answer }) => answer.length > 0)));
  if (!isSession) return [];
  const banner = startsNode ? [removal({ start: 0, end: lines[first]?.start ?? 0 })] : [];
  return [...banner, ...exchanges.flatMap((exchange) => [...inputEdits(exchange), ...answerEdits(exchange)])];
}

function exchangesIn(lines: readonly Line[]): Exchange[] {
  const exchanges: Exchange[] = [];
  for (const line of lines) {
    const current = exchanges.at(-1);
    const isNext = current?.input.at(-1)?.end === line.start - 1;
    if (current && isNext && (GOES_ON.test(line.text) || isOpen(typedIn(current)))) current.input.push(line);
    else if (PROMPT.test(line.text)) exchanges.push({ input: [line], answer: [] });
    else if (!isBlankOrComment(line.text)) current?.answer.push(line);
  }
  return exchanges;
}

function isBlankOrComment(line: string): boolean {
  return /^\s*(?:\/\/|$)/.test(line);
}

function promptLength({ text }: Line): number {
  return FURTHER_PROMPT.exec(text)?.[0].length ?? 0;
}

function typedIn({ input }: Exchange): string {
  return input.map((line) => line.text.slice(promptLength(line))).join("\n");
}

/** Whether a prompt would wait for more. */
function isOpen(code: string): boolean {
  let depth = 0;
  for (const token of jsTokens(code)) {
    if (token.type === "TemplateHead" || (token.type === "Punctuator" && "([{".includes(token.value))) depth++;
    if (token.type === "TemplateTail" || (token.type === "Punctuator" && ")]}".includes(token.value))) depth--;
    if ("closed" in token && !token.closed && /Template|Comment/.test(token.type)) return true;
  }
  return depth > 0;
}

/** Takes out the prompts, and ends the statement, so that the next cannot run on from it. */
function inputEdits(exchange: Exchange): Edit[] {
  const { input } = exchange;
  const edits = input.map((line) => removal({ start: line.start, end: line.start + promptLength(line) }));
  const tokens = [...jsTokens(typedIn(exchange))];
  const lastIndex = tokens.findLastIndex((token) => !isTrivia(token));
  const rest = tokens.slice(lastIndex + 1).reduce((text, { value }) => text + value, "");
  const [firstLine] = input;
  const lastLine = input.at(-1);
  if (!firstLine || !lastLine || lastIndex < 0 || rest.includes("\n") || tokens[lastIndex]?.value === ";") return edits;
  const end = lastLine.end - rest.length;
  // A prompt takes `{ a: 1 }` for an object, and not for a block.
  const isObject = tokens[0]?.value === "{" && tokens[lastIndex]?.value === "}";
  if (!isObject) return [...edits, insertion(end, ";")];
  return [...edits, insertion(firstLine.start + promptLength(firstLine), "("), insertion(end, ");")];
}

/** Makes the answer a comment. After what a statement printed, a prompt adds `undefined`, which states nothing. */
function answerEdits({ answer }: Exchange): Edit[] {
  const [first, ...further] = answer;
  const last = answer.at(-1);
  if (!first || !last) return [];
  const isPrinted = last !== first && last.text.replace(ANSWER_SIGN, "").trim() === "undefined";
  const sign = { start: first.start, end: first.start + (ANSWER_SIGN.exec(first.text)?.[0].length ?? 0) };
  return [
    { ...sign, text: `// ${isPrinted ? ANSWER_OPENINGS.printed : ANSWER_OPENINGS.value} ` },
    ...further.map((line) => (isPrinted && line === last ? removal(line) : insertion(line.start, "// "))),
    // A blank line keeps the author's next comment out of the answer.
    insertion(last.end, "\n"),
  ];
}
