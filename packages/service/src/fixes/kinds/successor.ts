import type { FixKind, Proposal } from "../fix-kind.ts";
import { importOf, nameIn, ownerOf, renameImported, renameMember, renameUse } from "../renaming.ts";

/** For a deprecated name whose tag names another. That one may behave otherwise, so it is never safe. */
export const successor: FixKind = (subject) =>
  subject.verdict.remarks.flatMap(({ rule, at, names = [] }): Proposal[] => {
    const node = rule === "deprecated" && names.length > 0 ? subject.nodeAt(at) : undefined;
    const analysis = node && subject.analysis;
    if (!analysis) return [];
    // A use of an import is renamed with that import.
    const declaration = analysis.variables.get(node)?.defs[0]?.node;
    const imported = declaration?.type === "ImportSpecifier" ? declaration.imported : undefined;
    const target = imported && subject.writtenName(imported) ? imported : node;
    const ofValue = ownerOf(target, analysis) ? renameMember : renameUse;
    const rename = importOf(target, analysis) ? renameImported : ofValue;
    return names
      .filter((name) => name !== nameIn(node))
      .map((name) => {
        return { title: `Use \`${name}\``, at, certainty: "doubtful", edits: rename(target, name, subject, analysis) };
      });
  });
