import { SOURCE_FILE } from "../../model/document.ts";
import { languageOfFile } from "../../model/language.ts";
import { EXAMPLE_MARK } from "../comments/doc-comment.ts";
import type { DocumentKind } from "./document-kind.ts";

/** TypeScript and JavaScript, whose examples are in doc comments. */
export const source: DocumentKind = {
  name: "source",
  formats: ["TypeScript", "JavaScript"],
  files: SOURCE_FILE,
  examplesInComments: true,
  mayHoldExamples: (text) => text.includes("/**") && EXAMPLE_MARK.test(text),
  async collect({ path, text }, collector, { shortcuts }) {
    const { collectComments } = await import("../comments/collect.ts");
    await collectComments(text, languageOfFile(path) ?? "ts", collector, { shortcuts });
  },
};
