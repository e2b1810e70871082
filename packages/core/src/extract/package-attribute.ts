import { dirname } from "node:path";
import type { Example, Extraction } from "../model/example.ts";
import { noSuchPackage, packageNamed } from "../project/workspace/package-named.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { documentKindOf } from "./kinds/kinds.ts";

const IN_COMMENT = "An example in a doc comment belongs to its own file's package. Remove `package=`.";

/** Makes each example invalid whose `package=` cannot be followed. The parse cannot, since it knows only the text. */
export function checkPackageAttributes(path: string, extraction: Extraction, workspace: Workspace): Extraction {
  if (!extraction.examples.some(({ attributes }) => attributes.package)) return extraction;
  const faultOf = (name: string): string | undefined => {
    if (documentKindOf(path).examplesInComments) return IN_COMMENT;
    const isKnown = packageNamed(name, workspace) ?? name === workspace.ownerOf(dirname(path)).name;
    return isKnown ? undefined : noSuchPackage(name, workspace);
  };
  const checked = (example: Example): Example => {
    const { attributes, offset } = example;
    const message = attributes.package && faultOf(attributes.package);
    return message ? { ...example, invalid: { start: offset, end: offset, message } } : example;
  };
  return { ...extraction, examples: extraction.examples.map(checked) };
}
