import { categoryOf, IMPLICIT_ANY, NO_BODY, NO_SUCH_MEMBER } from "../compiler/codes.ts";
import type { Program } from "../compiler/compiler.ts";
import type { Checked, Diagnostic, TypeRelation, TypeVerdict } from "../model/checked.ts";
import { checkedFiles, isInPrelude, segmentAt, type TypeCheck, type Unit, type UnitFile } from "../model/unit.ts";
import type { FactsContext } from "../semantics/facts.ts";

/** Sorts a Unit's diagnostics into its own errors and verdicts on its stated types. */
export async function readDiagnostics(unit: Unit, all: readonly Diagnostic[], context: FactsContext): Promise<Checked> {
  // As with `tsc`, syntax errors are reported alone, since most other errors follow from them.
  const syntactic = all.filter((diagnostic) => diagnostic.syntactic);
  if (syntactic.length > 0) return { diagnostics: syntactic, types: [] };

  const isInCheck = (check: TypeCheck, { file, start }: Diagnostic): boolean =>
    file === unit.main.path && start >= (check.start ?? check.actual) && start < check.comparison.end;
  const reported = all
    .filter((diagnostic) => !unit.typeChecks.some((check) => isInCheck(check, diagnostic)))
    .filter((diagnostic) => isReported(diagnostic, fileOf(diagnostic, unit)))
    .sort((a, b) => a.start - b.start);
  const diagnostics = await withFacts(reported, all, unit.main, context);
  if (diagnostics.length > 0 && !unit.lenient) return { diagnostics, types: [] };

  const verdicts = unit.typeChecks.map((check) => {
    const errors = all.filter((diagnostic) => isInCheck(check, diagnostic));
    return typeVerdict(check, errors, unit.main.path, context.program);
  });
  return { diagnostics, types: await Promise.all(verdicts) };
}

/** Facts must be asked for while the Program lives. They are kept for the type errors in an example's own module. */
async function withFacts(
  reported: Diagnostic[],
  all: readonly Diagnostic[],
  main: UnitFile,
  context: FactsContext,
): Promise<Diagnostic[]> {
  const isInMain = ({ file }: Diagnostic): boolean => file === main.path;
  const needsFacts = (item: Diagnostic): boolean =>
    isInMain(item) &&
    categoryOf(item) === "type-error" &&
    !NO_BODY.has(item.code) &&
    (!IMPLICIT_ANY.has(item.code) || NO_SUCH_MEMBER.has(item.code));
  if (!reported.some(needsFacts)) return reported;
  const { factFinder } = await import("../semantics/facts.ts");
  const factsOf = await factFinder(main, all.filter(isInMain), context);
  return Promise.all(reported.map(async (item) => (needsFacts(item) ? { ...item, facts: await factsOf(item) } : item)));
}

/** Adds the Unit's `formatError`, unless the compiler has found it or the code does not parse. */
export function withFormatError({ formatError, lenient }: Unit, checked: Checked): Checked {
  if (!formatError) return checked;
  const isCovered = checked.diagnostics.some(({ code, syntactic }) => syntactic || code === formatError.code);
  if (isCovered) return checked;
  const diagnostics = [...checked.diagnostics, formatError].sort((a, b) => a.start - b.start);
  return lenient ? { ...checked, diagnostics } : { diagnostics, types: [] };
}

/** The file of a Unit that one of its diagnostics is in. */
export function fileOf(diagnostic: Diagnostic, unit: Unit): UnitFile {
  const file = checkedFiles(unit).find(({ path }) => path === diagnostic.file);
  if (!file) throw new Error(`A diagnostic in ${diagnostic.file} was given to the Unit ${unit.main.path}.`);
  return file;
}

function isReported(diagnostic: Diagnostic, file: UnitFile): boolean {
  // The author did not write the injected imports, so only a missing module or export counts there.
  if (isInPrelude(file, diagnostic.start)) return categoryOf(diagnostic).startsWith("missing");
  return !segmentAt(file, diagnostic.start)?.unchecked;
}

/** `errors` are those in the code that was generated for the check. */
async function typeVerdict(
  check: TypeCheck,
  errors: readonly Diagnostic[],
  file: string,
  program: Program,
): Promise<TypeVerdict> {
  const { id } = check;
  if (errors.length === 0) return { id, verdict: "same" };
  const unreadable = errors.find(({ start }) => start < check.comparison.start);
  if (unreadable) return { id, verdict: "unreadable", reason: unreadable.message };
  const [stated, actual] = await Promise.all([program.typeAt(file, check.stated), program.typeAt(file, check.actual)]);
  // Two types that print alike are the same to a reader, even where they are not identical to the compiler.
  if (stated === actual) return { id, verdict: "same" };
  if (check.relations === undefined) return { id, verdict: "differs", actual };
  const names = await program.typeAt(file, check.relations);
  const relations = Array.from(names.matchAll(/"(\w+)"/g), ([, name]) => name as TypeRelation);
  return { id, verdict: "differs", actual, relations };
}
