// Has each kind of fix make its proposals, checks them, and says which are safe. This loads the parser.
import { groupBy, type Edit, type Location } from "@tskeptic/core";
import { lineEndOf, marginAt } from "../edits/margins.ts";
import type { Finding, Remedy } from "../model/verdict.ts";
import type { Proposal } from "./fix-kind.ts";
import { FIX_KINDS, KINDS_FOR_TARBALLS } from "./kinds/kinds.ts";
import { renamed } from "./kinds/renamed.ts";
import { mayBeOnPurpose } from "./on-purpose.ts";
import { Subject, type Case, type FixTools } from "./subject.ts";

/** A proposal that cures its problem, as far as the compiler can tell. */
interface Cure extends Proposal {
  bringsProblems: boolean;
}

export async function findRemedies(found: Case, tools: FixTools, isPacked: boolean): Promise<Remedy[]> {
  const subject = new Subject(found, tools);
  const usual = isPacked ? KINDS_FOR_TARBALLS : FIX_KINDS;
  // Any mistake in such an example may be what it is there to show. A name that git knows to be out of date is not.
  const kinds = found.candidate.example.attributes.compileFail ? [renamed] : usual;
  const proposals = (await Promise.all(kinds.map(async (kind) => kind(subject)))).flat();
  const allowed = distinct(proposals).filter((proposal) => !editsLibrary(proposal, subject));
  const cures = (await Promise.all(allowed.map((proposal) => check(proposal, subject)))).flat();
  const byProblem = groupBy(cures, ({ at }) => `${at.file}:${at.start}`);
  const remedies = [...byProblem.values()].flatMap((rivals) =>
    rivals.map((cure): Remedy => {
      const { title, at, renames } = cure;
      return { title, at, edits: editsOf(cure, subject), safe: isSafe(cure, rivals, subject), renames };
    }),
  );
  return remedies.filter((remedy) => !breaksString(remedy, subject)).sort((a, b) => Number(b.safe) - Number(a.safe));
}

/** Of two proposals that are the same, one that git shows is taken, or else the first. */
function distinct(proposals: readonly Proposal[]): Proposal[] {
  const groups = groupBy(proposals, ({ at, edits, documentEdits }) => JSON.stringify([at.start, edits, documentEdits]));
  return Array.from(groups.values(), (group) => group.find(({ certainty }) => certainty === "known") ?? group[0]);
}

/** A page may include the library's own code. */
function editsLibrary({ edits = [] }: Proposal, subject: Subject): boolean {
  const files = edits.map((edit) => subject.locationOf(edit).file);
  return files.some((file) => file !== subject.candidate.path && subject.api.hasFile(file));
}

/** A component, which begins with `<`, has its code in a string of the page. Some text would need escapes there. */
function breaksString({ edits }: Remedy, { candidate: { path, example }, tools }: Subject): boolean {
  const isComponent = tools.documents.get(path).text[example.offset] === "<";
  return isComponent && edits.some(({ file, text }) => file === path && /["'`\\\n]|\$\{/.test(text));
}

/** Gives nothing if the problem stays, or if a name that the proposal brings in is not found. */
async function check(proposal: Proposal, subject: Subject): Promise<Cure[]> {
  const { certainty, at, edits = [], language } = proposal;
  if (certainty === "choice") return [{ ...proposal, bringsProblems: false }];
  const after = await subject.errorsAfter(edits, language);
  const isOld = (error: Finding): boolean => subject.errors.some((old) => isSame(old, error));
  const gained = after.filter((error) => !isOld(error));
  const stays = after.some((error) => error.at.start === at.start && (isOld(error) || isNotFound(error)));
  const isAtEdit = (error: Finding): boolean => edits.some((edit) => subject.locationOf(edit).start === error.at.start);
  if (stays || gained.some((error) => isNotFound(error) && isAtEdit(error))) return [];
  return [{ ...proposal, bringsProblems: gained.length > 0 }];
}

/** The code for an undefined name changes with what else is in scope, as the compiler adds "Did you mean". */
function isSame(a: Finding, b: Finding): boolean {
  const areUndefined = a.cause === "undefined-name" && b.cause === "undefined-name";
  return a.at.file === b.at.file && a.at.start === b.at.start && (a.code === b.code || areUndefined);
}

function isNotFound({ cause, error }: Finding): boolean {
  const isOfName = cause === "undefined-name" || cause === "missing-module";
  return isOfName || error?.category === "missing-export" || error?.facts?.member !== undefined;
}

function isSafe(cure: Cure, all: readonly Cure[], subject: Subject): boolean {
  const rivals = all.filter((other) => other !== cure && other.certainty !== "choice");
  if (cure.certainty === "known") return !rivals.some(({ certainty }) => certainty === "known");
  const isSound = cure.certainty === "likely" && rivals.length === 0 && !cure.bringsProblems;
  return isSound && !mayBeOnPurpose(cure.at, subject);
}

function editsOf({ edits = [], documentEdits = [] }: Proposal, subject: Subject): Remedy["edits"] {
  return [...documentEdits, ...edits.map((edit) => inDocument(edit, subject))];
}

function inDocument(edit: Edit, subject: Subject): Location & { text: string } {
  const at = subject.locationOf(edit);
  if (!edit.text.includes("\n")) return { ...at, text: edit.text };
  const { example } = subject.candidate;
  const document = subject.tools.documents.get(at.file);
  const lineBreak = lineEndOf(example, document) + marginAt(at.start, example, document);
  return { ...at, text: edit.text.split("\n").join(lineBreak) };
}
