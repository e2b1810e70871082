import type { Diagnostic } from "../model/checked.ts";

const UNDEFINED_NAME = new Set([
  2304, 2311, 2503, 2552, 2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593, 2662, 2663, 2686, 2833, 2867, 2868, 2874,
  18004,
]);
const MISSING_MODULE = new Set([2306, 2307, 2664, 2688, 2732, 2792, 2834, 2835, 2875, 2882, 6053, 7016]);
const MISSING_EXPORT = new Set([1192, 2305, 2459, 2460, 2613, 2614, 2694, 2724]);

/** What only `noImplicitAny` and `noImplicitThis` refuse. */
export const IMPLICIT_ANY: ReadonlySet<number> = new Set([
  2683, 7005, 7006, 7008, 7009, 7010, 7011, 7013, 7015, 7016, 7017, 7018, 7019, 7020, 7022, 7023, 7024, 7026, 7031,
  7032, 7033, 7034, 7051, 7052, 7053, 7055, 7057,
]);
/** A function or a constructor with no body. */
export const NO_BODY: ReadonlySet<number> = new Set([2389, 2390, 2391]);
/** A member that is read, and that its owner lacks. The last is for one that is named in brackets. */
export const NO_SUCH_MEMBER: ReadonlySet<number> = new Set([2339, 2551, 2576, 7053]);
/** A key of an object literal that the expected type lacks. */
export const NO_SUCH_KEY: ReadonlySet<number> = new Set([2353, 2561]);
export const WRONG_ARITY: ReadonlySet<number> = new Set([2554, 2555, 2575]);
/** A member or an option that is missing, and for which the compiler knows one that is spelt much the same. */
export const MISSPELT_MEMBER: ReadonlySet<number> = new Set([2551, 2561]);

/** The codes below 2000 are for grammar, though the checker finds many of them. These few are about types. */
const NOT_GRAMMAR = new Set([
  1055, 1058, 1064, 1166, 1169, 1170, 1205, 1238, 1239, 1240, 1241, 1268, 1270, 1271, 1294, 1320, 1329, 1337, 1345,
  1354, 1355, 1360, 1361, 1362, 1484, 1485,
]);

const UNUSED_EXPECTATION = 2578;

export const BAD_OPTION = 6046;
export const RETURN_IN_MODULE = 1108;
export const AWAIT_IN_COMMONJS = 1309;

export type ErrorCategory =
  "syntax" | "unused-expectation" | "undefined-name" | "missing-module" | "missing-export" | "type-error";

/** What kind of error this is. Only a `type-error` shows that an API rejects bad usage; the others show a broken example. */
export function categoryOf({
  code,
  syntactic,
  facts,
}: Pick<Diagnostic, "code" | "syntactic" | "facts">): ErrorCategory {
  if (syntactic) return "syntax";
  // An unused `@ts-expect-error` is an error too, but it shows that the usage was accepted.
  if (code === UNUSED_EXPECTATION) return "unused-expectation";
  if (UNDEFINED_NAME.has(code)) return "undefined-name";
  if (MISSING_MODULE.has(code)) return "missing-module";
  if (MISSING_EXPORT.has(code)) return "missing-export";
  // A namespace's missing member has the code of any missing property.
  if (facts?.member?.owner === "module") return "missing-export";
  const isGrammar = code < 2000 && !NOT_GRAMMAR.has(code);
  return isGrammar ? "syntax" : "type-error";
}
