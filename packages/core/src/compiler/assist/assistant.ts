// Only an editor loads this folder, and only for the native compiler that is bundled.
import type { Program } from "typescript-native/async";
import type { Assistant } from "../../model/assistance.ts";
import { completions, exportsOf } from "./completions.ts";
import { hover } from "./hover.ts";
import { definitions, origins, references } from "./references.ts";
import { signatureHelp } from "./signature-help.ts";

/** `answerTo` awaits a request to the compiler. */
export function assistantFor(program: Program, answerTo: <T>(request: Promise<T>) => Promise<T>): Assistant {
  return {
    hover: (file, offset) => answerTo(hover(program, file, offset)),
    completions: (file, offset) => answerTo(completions(program, file, offset)),
    exportsOf: (file) => answerTo(exportsOf(program, file)),
    signatureHelp: (file, offset) => answerTo(signatureHelp(program, file, offset)),
    definitions: (file, offset) => answerTo(definitions(program, file, offset)),
    origins: (file, offset) => answerTo(origins(program, file, offset)),
    references: (starts, files) => answerTo(references(program, starts, files)),
  };
}
