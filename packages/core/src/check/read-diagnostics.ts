import { checkedFiles, segmentAt, type TypeCheck, type Unit } from "../model/unit.ts";
import { categoryOf } from "../compiler/codes.ts";
import type { Program } from "../compiler/compiler.ts";
import type { Checked, Diagnostic, Emitted, TypeVerdict } from "../model/checked.ts";

/** Sorts a Unit's diagnostics into its own errors and verdicts on its stated types. */
export async function readDiagnostics(unit: Unit, all: readonly Diagnostic[], program: Program): Promise<Checked> {
  // As with `tsc`, errors of syntax are told alone: the others are their echoes.
  const syntactic = all.filter((item) => item.syntactic);
  if (syntactic.length > 0) return { diagnostics: syntactic, types: [] };

  const isIn = (check: TypeCheck, { file, start }: Diagnostic): boolean =>
    file === unit.main.path && start >= check.actual && start < check.comparison.end;
  const diagnostics = all.filter((item) => !unit.typeChecks.some((check) => isIn(check, item)) && counts(item, unit));
  if (diagnostics.length > 0) return { diagnostics: diagnostics.sort((a, b) => a.start - b.start), types: [] };

  const types = unit.typeChecks.map(async (check): Promise<TypeVerdict> => {
    const { id } = check;
    const errors = all.filter((item) => isIn(check, item));
    if (errors.length === 0) return { id, verdict: "same" };
    const unreadable = errors.find(({ start }) => start < check.comparison.start);
    if (unreadable) return { id, verdict: "unreadable", reason: unreadable.message };
    const [stated, actual] = await Promise.all([
      program.typeAt(unit.main.path, check.stated),
      program.typeAt(unit.main.path, check.actual),
    ]);
    // Some types that no reader could tell apart are not identical to the compiler.
    return stated === actual ? { id, verdict: "same" } : { id, verdict: "differs", actual };
  });
  return { diagnostics, types: await Promise.all(types) };
}

function counts(diagnostic: Diagnostic, unit: Unit): boolean {
  const file = checkedFiles(unit).find(({ path }) => path === diagnostic.file)!;
  const segment = segmentAt(file, diagnostic.start);
  // Injected imports answer for what they cannot find, and not for their style.
  const injected = diagnostic.start < file.preludeEnd && (!segment || diagnostic.start >= segment.at + segment.length);
  return injected ? categoryOf(diagnostic).startsWith("missing") : !segment?.unchecked;
}
