import type { FixKind, Proposal } from "../fix-kind.ts";
import { retarget } from "../imports.ts";
import { namesNear } from "../near-names.ts";

/** For the name of the package, or of one of its entry points. */
export const misspeltModule: FixKind = (subject) =>
  subject.mistakes.flatMap((mistake): Proposal[] => {
    const { at, error } = mistake;
    const node = error?.category === "missing-module" ? subject.nodeAt(at) : undefined;
    if (node?.type !== "Literal" || typeof node.value !== "string") return [];
    const specifiers = subject.api.modules.map(({ specifier }) => specifier);
    return namesNear(node.value, specifiers, mistake, subject).map(({ name, certainty }) => {
      return { title: `Import from "${name}"`, at, certainty, edits: retarget(node, name, subject) };
    });
  });
