// A call on a placeholder has any type, so the compiler cannot tell when the library drops the method that it calls.
// The baseline keeps the names of such calls, and fails them when the library no longer declares them.
import { rangeIn } from "../base/text/excerpt.ts";
import type { Source } from "../model/example.ts";
import type { Location } from "../model/unit.ts";
import type { LibraryApi } from "../semantics/library-api.ts";
import { isBuiltInMember } from "./bind/host-globals.ts";
import { tokensOf } from "./repair/tokens.ts";

export interface NameUse {
  name: string;
  at: Location;
  /** The library's code has a symbol of this name. */
  isDeclared: boolean;
}

const KEYWORD = /^(?:if|for|while|switch|catch|function|return|async|await|typeof|import|super|constructor)$/;

/**
 * The methods that an example calls, and wherever it has one of the `others`. In code that does not parse, nothing at
 * all is checked, so the functions that it calls count too.
 */
export function uncheckedNames(
  { path, example: { code, language } }: Source,
  api: LibraryApi,
  { others, parses }: { others: readonly string[]; parses: boolean },
): Promise<NameUse[]> {
  const tokens = tokensOf(code.text, language);
  const names = tokens.filter(({ text, isName }, index) => {
    if (!isName || others.includes(text)) return isName;
    const isCalled = ["(", "<"].includes(tokens[index + 1]?.text ?? "");
    const isMember = [".", "?."].includes(tokens[index - 1]?.text ?? "");
    const isBuiltIn = isMember ? isBuiltInMember(text) : KEYWORD.test(text) || Object.hasOwn(globalThis, text);
    return isCalled && !isBuiltIn && (isMember || !parses);
  });
  const uses = names.map(async (token) => ({
    name: token.text,
    at: { file: path, ...rangeIn(code, token) },
    isDeclared: await api.mentions(token.text),
  }));
  return Promise.all(uses);
}
