// Assesses a compile error by its code and its facts.
import { splitSpecifier } from "../../base/files/paths.ts";
import { contains } from "../../base/text/lines.ts";
import {
  IMPLICIT_ANY,
  MISSPELT_MEMBER,
  NO_BODY,
  NO_SUCH_MEMBER,
  RETURN_IN_MODULE,
  WRONG_ARITY,
} from "../../compiler/codes.ts";
import type { Facts } from "../../model/facts.ts";
import { isJavaScript } from "../../model/language.ts";
import {
  IRRELEVANT,
  isInSupplied,
  lacking,
  LEFT_OUT,
  LOOSE_TYPES,
  placeholder,
  guessed,
  SURE,
  type Assessment,
  type Case,
  type CompileSymptom,
  type Mistake,
  type Symptom,
} from "./assessment.ts";
import { assessModule, assessName } from "./unresolved.ts";

const REPEATED_KEY = 1117;
const DUPLICATE_NAME = 2300;
const NEEDS_TYPE_ARGUMENTS = 2314;
const NOT_ASSIGNABLE = 2322;
const TYPE_ARGUMENTS_FOR_ANY = 2347;
const NOT_CALLABLE = 2349;
const TYPE_FOR_VALUE = 2693;
const MISSPELT_EXPORT = 2724;
const NO_DECLARATIONS = 7016;
const NO_JSX_RUNTIME = 2875;
/** What a declaration with no body or initial value, or a made-up class or function around code, gives rise to. */
const OF_A_STAND_IN = new Set([2377, 2378, 2393, 2463, 2564, 4112, 4113, 7030, 17009]);
/** A property, an element, a `return` or an implementation that is missing. */
const SOMETHING_MISSING = new Set([2355, 2366, 2420, 2515, 2618, 2654, 2739, 2740, 2741, 2847]);
/** A namespace, and a value, that is used as a type. */
const IS_NO_TYPE = new Set([2709, 2749]);
const CIRCULAR_TYPE = 7022;
/** Wrong whatever the types are: a name that is declared twice or used too soon, a changed constant, a type for a value. */
const WRONG_IN_ITSELF = new Set([2300, 2440, 2448, 2449, 2451, 2588, 2693, 2709, 2749]);
/** A `const` with no value, an optional key in an object, a class with no name, a default in an interface, and Flow's and JSDoc's types. */
const NOTATION = new Set([1155, 1162, 1211, 1246, 1247, 8020, 17019, 17020]);

const SIGNATURE_DIFFERS: Mistake = {
  is: "mistake",
  hint: "The first type is the real one, and the second is what this signature shows.",
};
const IN_ENCLOSURE = guessed("The block was read as the inside of a class, an object or a function.");
const PART_OF_FILE = guessed("The block with that title may show only a part of its file.");
const STRICTNESS: Mistake = { is: "mistake", doubt: "strictness" };

export async function assessCompileError(symptom: Symptom, error: CompileSymptom, context: Case): Promise<Assessment> {
  const { category, code, role, text } = error;
  const { draft } = context;
  const isExample = role === "own" || role === "earlier";
  if (category === "missing-module") return assessImport(error, isExample, context);
  if (error.isOfNamedBlock && category === "missing-export" && code !== MISSPELT_EXPORT) return PART_OF_FILE;
  if (category === "undefined-name") {
    const assessment = assessName(text, context);
    const isPlaceholder = assessment.is === "assumed";
    if (!isExample && isPlaceholder) return SURE;
    return assessment.is === "mistake" && isInSupplied(symptom, draft) ? placeholder(text) : assessment;
  }
  if (isInSupplied(symptom, draft)) {
    // A broken import would make the library's API `any`, and a syntax error keeps every type from being checked.
    const hidesTypes =
      (category === "missing-export" && !error.facts) || (category === "syntax" && code !== RETURN_IN_MODULE);
    if (hidesTypes) return SURE;
    return IMPLICIT_ANY.has(code) || error.facts?.looseType ? LOOSE_TYPES : IRRELEVANT;
  }
  if (code === REPEATED_KEY && draft.offeredKeys.some((key) => contains(key, symptom.at.start))) {
    return { is: "assumed", assumption: { kind: "alternatives", name: text } };
  }
  if (category === "syntax" && draft.isEnclosed) return IN_ENCLOSURE;
  if (category === "syntax") return NOTATION.has(code) ? { is: "mistake", doubt: "not-code" } : SURE;
  if (category === "missing-export") return withGuesses(error.facts ?? { names: [text] }, SURE, context);
  return assessTypeError(symptom, error, context);
}

function assessImport({ code, text }: CompileSymptom, isExample: boolean, context: Case): Assessment {
  const { resolver, pkg } = context;
  if (code === NO_JSX_RUNTIME) return assessModule(context.jsxRuntime, true, context);
  const isQuoted = /^["'`]/.test(text);
  const specifier = isQuoted ? text.slice(1, -1) : text;
  if (code !== NO_DECLARATIONS) return assessModule(specifier, isExample, context);
  const member = resolver.workspace.named(splitSpecifier(specifier).name, pkg);
  if (!member || !resolver.isPublished(member)) {
    return isUnchecked(context) ? { is: "irrelevant", runs: true } : LOOSE_TYPES;
  }
  return {
    is: "mistake",
    hint: "The tarball has no types for this import. Check `types`, `exports` and `files` in package.json.",
  };
}

async function assessTypeError(symptom: Symptom, error: CompileSymptom, context: Case): Promise<Assessment> {
  const { code, facts, text } = error;
  const { draft } = context;
  const signature = draft.signatures.findLast((range) => contains(range, symptom.at.start));
  // Text that we wrote has no length in the document.
  const isInOurs = symptom.at.start === symptom.at.end && error.role === "own";
  const isOfStandIn = OF_A_STAND_IN.has(code) || NO_BODY.has(code) || IMPLICIT_ANY.has(code);
  if (isInOurs || (signature && isOfStandIn)) return IRRELEVANT;
  if (NO_BODY.has(code) || (draft.isEnclosed && OF_A_STAND_IN.has(code))) return LEFT_OUT;
  if (isMeant(symptom, error, context)) return { is: "assumed", assumption: { kind: "meant-error" }, runs: true };
  // Docs may use one name for a type and, elsewhere, for an imported module or value.
  if (
    IS_NO_TYPE.has(code) &&
    draft.assumed.some(({ kind, name }) => name === text && (kind === "context" || kind === "convention")) &&
    facts?.isImported
  ) {
    return placeholder(text);
  }
  if (code === TYPE_FOR_VALUE && /^\p{Ll}+$/u.test(text)) return { is: "mistake", doubt: "not-code" };
  if (draft.isEnclosed && code === DUPLICATE_NAME) return IN_ENCLOSURE;
  if (WRONG_IN_ITSELF.has(code)) return facts ? withGuesses(facts, SURE, context) : SURE;
  const excuse = facts ? await excuseFor(error, facts, context) : undefined;
  const isLoose = excuse === LOOSE_TYPES || (!facts?.member && IMPLICIT_ANY.has(code));
  // JavaScript was not written to satisfy the compiler. Only its use of the library is checked.
  if (isUnchecked(context) && (isLoose || !facts?.involvesLibrary)) return { is: "irrelevant", runs: true };
  // No reader could be expected to write this annotation, and all that uses the variable goes unchecked.
  if (code === CIRCULAR_TYPE) return { ...STRICTNESS, runs: true };
  if (isLoose || (signature && code === NEEDS_TYPE_ARGUMENTS && !text.includes("<"))) return LOOSE_TYPES;
  if (excuse) return excuse;
  if (!facts) return error.category === "unused-expectation" ? SURE : STRICTNESS;
  if (code === NOT_CALLABLE && facts.hidesParameter) {
    return { is: "mistake", hint: `The variable \`${text}\` hides the parameter of that name. Rename the variable.` };
  }

  const isMismatch = signature && code === NOT_ASSIGNABLE;
  const evidence: Mistake = isMismatch
    ? { ...SIGNATURE_DIFFERS, doubt: signature.doubt }
    : evidenceOf(error, facts, context);
  const mistake = withGuesses(facts, evidence, context);
  return { ...(await mistake), unlessRun: isUnchecked(context) };
}

/** Why an error follows from something that the example leaves to its reader. */
async function excuseFor(
  { code, reasons = [], text }: CompileSymptom,
  facts: Facts,
  context: Case,
): Promise<Assessment | undefined> {
  const { member, inferredFromHole, hasGap } = facts;
  const { api, draft } = context;
  if (code === TYPE_ARGUMENTS_FOR_ANY || facts.looseType === "unknown") return LOOSE_TYPES;
  if (member?.owner === "import.meta") return lacking("asset", `import.meta.${member.name}`);
  // A member that the library has nowhere is missing from its types, whatever a hole or a gap would have been.
  if (member?.owner === "library" && !(await api.has(member.name))) return undefined;
  if (inferredFromHole === "actual" || (inferredFromHole && facts.looseType)) return IRRELEVANT;
  const isMissing =
    member !== undefined || WRONG_ARITY.has(code) || [code, ...reasons].some((item) => SOMETHING_MISSING.has(item));
  if (hasGap && isMissing) return LEFT_OUT;
  // In `debounce(func, delay)`, `delay` is the parameter of that name, though the library exports a `delay` too.
  return facts.namesParameter && draft.free.includes(text) && (await api.exports()).has(text)
    ? placeholder(text)
    : undefined;
}

/** A mistake is sure if the library's own declaration rejects the code, or if it would fail whatever its types. */
function evidenceOf({ code }: CompileSymptom, facts: Facts, context: Case): Mistake {
  if (MISSPELT_MEMBER.has(code)) return SURE;
  if (facts.areTwins) return guessed("One class was taken from two files, such as the source and its typings.");
  const { member } = facts;
  if (facts.inferredFromHole && !member) return guessed("The expected type was inferred from a placeholder.");
  if (member && context.draft.augmented.includes(member.name)) {
    return guessed(`Another block of this page adds \`${member.name}\` in a \`declare module\`.`);
  }
  if (NO_SUCH_MEMBER.has(code) && member?.use === "read") {
    if (facts.hasGap) return guessed("Code is left out of what this type comes from.");
    const { strings, loadsOthers } = context.draft;
    const mayBeAdded = isUnchecked(context) && (loadsOthers || strings.includes(member.name));
    if (mayBeAdded) return guessed("The example, or a plugin that it loads, may add this as it runs.");
  }
  if (member) return member.use === "called" || (facts.involvesLibrary && member.use === "read") ? SURE : STRICTNESS;
  return facts.involvesLibrary && !(facts.mayBeCoerced && isUnchecked(context)) ? SURE : STRICTNESS;
}

/** Which entry point a name is from makes no difference to a member that none of them has. */
async function withGuesses(
  { names, member }: Pick<Facts, "names" | "member">,
  mistake: Mistake,
  { draft, api }: Case,
): Promise<Mistake> {
  const guesses = draft.guesses.filter(({ name, about }) => about !== "value" && names.includes(name));
  const isNowhere = guesses.length > 0 && member && member.owner !== "other" && !(await api.has(member.name));
  const guess = guesses.find(({ about }) => about === "name" || !isNowhere);
  if (guess) return guessed(guess.hint);
  const isSupplied = names.some((name) => draft.free.includes(name));
  const [other] = member?.owner === "module" && isSupplied ? ((await api.exports()).get(member.name) ?? []) : [];
  const hint = `The example does not say which entry point it means, and "${other?.specifier ?? ""}" has this.`;
  return other ? guessed(hint) : mistake;
}

/** A comment does not mean a misspelt member, nor a missing one if it speaks of a throw, nor any error if it says "if". */
function isMeant({ at }: Symptom, { code, facts, text }: CompileSymptom, { draft, source }: Case): boolean {
  return draft.meantErrors.some(({ file = source.path, comment, isOfThrow, isConditional, ...range }) => {
    const isSuspect = MISSPELT_MEMBER.has(code) || (isOfThrow && facts?.member !== undefined);
    const isNamed = comment.includes(text) || /typo|misspel/i.test(comment);
    return !isConditional && file === at.file && contains(range, at.start) && (!isSuspect || isNamed);
  });
}

export function isUnchecked({ source, draft, checkJs }: Case): boolean {
  return isJavaScript(source.example.language) && isJavaScript(draft.language) && !checkJs;
}
