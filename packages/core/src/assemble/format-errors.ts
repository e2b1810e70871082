// Syntax that Node refuses in an ES module, or in CommonJS. The compiler lets it pass in JavaScript that it does not
// check, and takes every Unit for an ES module.
import { offsetIn, includedFileAt } from "../base/text/excerpt.ts";
import { AWAIT_IN_COMMONJS, RETURN_IN_MODULE } from "../compiler/codes.ts";
import type { Diagnostic } from "../model/checked.ts";
import { isJavaScript } from "../model/language.ts";
import type { Invalid, UnitFile } from "../model/unit.ts";
import { partsOf, type Layout, type Part } from "./layout.ts";
import { freeNames } from "./needs.ts";

const COMMONJS_VARIABLES = new Set(["require", "module", "exports", "__dirname", "__filename"]);

const RETURN_MESSAGE = "A 'return' statement can only be used within a function body.";

/** A top-level `return` in JavaScript that is an ES module. */
export function returnInModule({ body, template }: Layout, main: UnitFile): Diagnostic | undefined {
  // A template's slot may be inside a function.
  if (template) return undefined;
  const part = body.find(({ outline }) => outline.topLevelReturn !== undefined);
  const start = part?.outline.topLevelReturn;
  if (!part || start === undefined) return undefined;
  return errorAt(part, start, main, { code: RETURN_IN_MODULE, keyword: "return", message: RETURN_MESSAGE });
}

/** A top-level `await` in a `js` example that uses a variable which only CommonJS has. */
export function awaitInCommonJs(layout: Layout, main: UnitFile): Diagnostic | undefined {
  const { own, body, template } = layout;
  if (template || own.language !== "js") return undefined;
  const part = body.find(({ outline }) => outline.moduleSyntax?.keyword === "await");
  const start = part?.outline.moduleSyntax?.start;
  if (!part || start === undefined) return undefined;

  // Set-up may declare such a name. What set-up uses does not count, since no reader pastes it.
  const undeclared = new Set(freeNames(partsOf(layout)).map(({ name }) => name));
  const shown = body.filter(({ language }) => isJavaScript(language));
  const variable = freeNames(shown).find(({ name }) => COMMONJS_VARIABLES.has(name) && undeclared.has(name));
  if (!variable || shown.some(testsForCommonJs)) return undefined;
  const message = `This example uses '${variable.name}', so it is CommonJS and cannot use 'await' at the top level. Put that in an async function, or make the example an ES module.`;
  return errorAt(part, start, main, { code: AWAIT_IN_COMMONJS, keyword: "await", message });
}

/** Code that asks `typeof require` is written to run in either format. */
function testsForCommonJs({ code }: Part): boolean {
  const tested = Array.from(code.text.matchAll(/\btypeof\s+(\w+)/g), ([, name = ""]) => name);
  return tested.some((name) => COMMONJS_VARIABLES.has(name));
}

/** An error at a keyword, whose offset `at` is into the Part's code. */
function errorAt(
  part: Part,
  at: number,
  main: UnitFile,
  { code, keyword, message }: Pick<Diagnostic, "code" | "message"> & { keyword: string },
): Diagnostic | undefined {
  const file = includedFileAt(part.code, at) ?? part.file;
  const offset = offsetIn(part.code, at);
  const segment = main.segments.find(
    (item) => item.file === file && item.offset <= offset && offset < item.offset + item.length,
  );
  if (!segment) return undefined;
  const start = segment.at + offset - segment.offset;
  return { file: main.path, start, end: start + keyword.length, code, message, syntactic: false };
}

/** A `cjs` example is compiled as an ES module, for the prelude's sake, so nothing later would refuse this syntax. */
export function moduleSyntaxInCommonJs(own: Part): Invalid | undefined {
  const { language, outline, code, file } = own;
  if (language !== "cjs" || !outline.moduleSyntax) return undefined;
  const { start, keyword } = outline.moduleSyntax;
  const offset = offsetIn(code, start);
  const message = `CommonJS cannot have \`${keyword}\` here. Rewrite it, or mark the block \`mjs\`.`;
  return { file: includedFileAt(code, start) ?? file, start: offset, end: offset + keyword.length, message };
}
