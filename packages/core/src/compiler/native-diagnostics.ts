// TypeScript 7's diagnostics, as our own data.
import { normalize } from "node:path";
import type * as Native from "typescript-native/async";
import type { Diagnostic } from "../model/checked.ts";

export function placeOf({ fileName, pos, end }: Native.Diagnostic): Pick<Diagnostic, "file" | "start" | "end"> {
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
