import { replacementFor } from "../../edits/replacement.ts";
import type { FixKind, Proposal } from "../fix-kind.ts";

/** What `--update` would write. The code may as well be what is wrong, so it is never safe. */
export const actualResult: FixKind = ({ candidate, verdict, tools }) =>
  verdict.findings.flatMap(({ at, correction }): Proposal[] => {
    const replacement = correction && replacementFor(correction, candidate.example, tools.documents.get(at.file));
    if (!replacement || "reason" in replacement) return [];
    const { start, end, text } = replacement;
    const documentEdits = [{ file: at.file, start, end, text }];
    return [{ title: "State the actual result", at, certainty: "choice", documentEdits }];
  });
