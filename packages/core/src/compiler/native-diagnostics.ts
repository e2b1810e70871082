// TypeScript 7's diagnostics, as our own data.
import { normalize } from "node:path";
import type * as Native from "typescript-native/async";
import type { Deprecation, Diagnostic } from "../model/checked.ts";
import type { Oracle } from "./oracle.ts";

/** The compiler quotes the tag, which tells overloads apart. For a variable, or a long tag, the symbol must be asked. */
export async function toDeprecation(
  use: Native.Diagnostic,
  checker: Native.Checker,
  oracle: Oracle,
): Promise<Deprecation> {
  const place = placeOf(use);
  const [tag] = use.relatedInformation ?? [];
  const lines = (tag?.sourceLines ?? []).map(({ text }) => text).join("");
  const quoted = tag && lines.slice(tag.startPosition?.character).slice(0, tag.end - tag.pos);
  if (tag && quoted?.length === tag.end - tag.pos) return { ...place, declaredIn: placeOf(tag).file, tag: quoted };

  const found = await checker.getSymbolAtPosition(place.file, place.start);
  const symbol = found && found.flags & oracle.enums.SymbolFlags.Alias ? await checker.getAliasedSymbol(found) : found;
  const [declaration] = symbol?.declarations ?? [];
  const tags = symbol ? await checker.getJsDocTagsOfSymbol(symbol) : [];
  const text = tags.find(({ name }) => name === "deprecated")?.text ?? "";
  const declaredIn = tag ? placeOf(tag).file : declaration && (await oracle.fileOf(declaration));
  return { ...place, declaredIn: declaredIn ?? "", tag: `@deprecated ${text}` };
}

function placeOf({ fileName, pos, end }: Native.Diagnostic): Pick<Diagnostic, "file" | "start" | "end"> {
  return { file: normalize(fileName ?? ""), start: pos, end };
}

export function toDiagnostic(error: Native.Diagnostic, syntactic: boolean): Diagnostic {
  return {
    ...placeOf(error),
    code: error.code,
    message: flattenMessage(error, 0),
    syntactic,
    ...(error.messageChain && { reasons: codesIn(error.messageChain) }),
  };
}

function codesIn(chain: readonly Native.Diagnostic[] = []): number[] {
  return chain.flatMap(({ code, messageChain }) => [code, ...codesIn(messageChain)]);
}

function flattenMessage({ text, messageChain = [] }: Native.Diagnostic, depth: number): string {
  const details = messageChain.map((inner) => flattenMessage(inner, depth + 1));
  return ["  ".repeat(depth) + text, ...details].join("\n");
}
