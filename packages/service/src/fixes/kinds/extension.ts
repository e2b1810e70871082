import type { FixKind, Proposal } from "../fix-kind.ts";
import { retarget } from "../imports.ts";

/** In the order in which they are tried. TypeScript takes `.js` for a file that is `.ts` until it is built. */
const ENDINGS = [".js", ".mjs", ".cjs", "/index.js"];

/** For an import that lacks the extension that Node's rules call for. */
export const extension: FixKind = async (subject) => {
  const proposals = subject.mistakes.map(async ({ at, error, doubt }): Promise<Proposal[]> => {
    const node = error?.category === "missing-module" ? subject.nodeAt(at) : undefined;
    if (node?.type !== "Literal" || typeof node.value !== "string" || !node.value.includes("/")) return [];
    for (const ending of ENDINGS) {
      const specifier = node.value + ending;
      const edits = retarget(node, specifier, subject);
      const errors = await subject.errorsAfter(edits);
      if (errors.some((other) => other.at.start === at.start)) continue;
      return [{ title: `Import from "${specifier}"`, at, certainty: doubt ? "doubtful" : "likely", edits }];
    }
    return [];
  });
  return (await Promise.all(proposals)).flat();
};
