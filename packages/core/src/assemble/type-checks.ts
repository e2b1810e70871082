// The code that has the compiler compare a stated type with the actual one. It goes after the statement.
import { insertion } from "../base/text/edit.ts";
import type { TypeRelation } from "../model/checked.ts";
import type { TypeCheck } from "../model/unit.ts";
import type { TypeRequest } from "../stated/form.ts";
import { requestsOf } from "./instrument.ts";
import type { Part } from "./layout.ts";
import type { PlacedEdit } from "./writer.ts";

const ACTUAL = "__Actual";
const STATED = "__Stated";
const VALUE = "__value";
const RELATIONS = "__Relations";

/** Two such conditional types are related only if the types after `extends` are identical. */
const identityOf = (type: string): string => `(<G>() => G extends ${type} ? 1 : 2)`;
const COMPARISON = `null as unknown as ${identityOf(ACTUAL)} satisfies ${identityOf(STATED)};`;
/** A type with each intersection in it made one object type, and with `undefined` in each optional property's type. */
const FLAT = `type __Flat<T> = T extends Function ? T : T extends object ? { [K in keyof T]: __Flat<T[K]> | ({} extends globalThis.Pick<T, K> ? undefined : never) } : T;`;

/** Whether some member `M` of the actual type passes a test, which is a type that gives `1` or `never`. */
const someMember = (test: string): string => `1 extends (${ACTUAL} extends infer M ? (${test}) : never)`;
/** Each is the start of a conditional type. `model/checked.ts` says what they mean. */
const CONDITIONS: Record<TypeRelation, string> = {
  unknown: `unknown extends ${ACTUAL}`,
  within: `[[${ACTUAL}] extends [never] ? 0 : unknown extends ${STATED} ? 0 : 1, ${ACTUAL}] extends [1, ${STATED}]`,
  overlaps: someMember(`M extends ${STATED} ? 1 : never`),
  wider: `[${STATED}] extends [${ACTUAL}]`,
  text: someMember("M extends string ? 1 : never"),
  tool: someMember(
    "M extends Function ? 1 : M extends readonly unknown[] ? never : M extends object ? { [K in keyof M]: M[K] extends Function ? 1 : never }[keyof M] : never",
  ),
  flattens: `${identityOf(`__Flat<${ACTUAL}>`)} extends ${identityOf(`__Flat<${STATED}>`)}`,
};

/** The edits for a Part's stated types. They add to `checks` once they are placed. */
export function typeCheckEdits({ outline }: Part, checks: TypeCheck[]): PlacedEdit[] {
  return requestsOf(outline).flatMap(({ id, statement, instrumentation }) => {
    if (instrumentation.observe !== "type") return [];
    const subject = subjectOf(instrumentation);
    const stated = `type ${STATED} = ${instrumentation.stated}\n;`;
    const relations = relationsOf(instrumentation);
    // The compiler takes this block for one that may run, so it narrows types there as it does outside. It never runs.
    const opening = `\n;if (0 as number) { `;
    const placed = (at: number): void => {
      const statedAt = at + opening.length + subject.length;
      const start = statedAt + stated.length;
      checks.push({
        id,
        start: at,
        actual: at + opening.length + subject.lastIndexOf(`type ${ACTUAL}`) + "type ".length,
        stated: statedAt + "type ".length,
        ...(relations && { relations: start + COMPARISON.length + "type ".length }),
        comparison: { start, end: start + COMPARISON.length + relations.length },
      });
    };
    return [{ ...insertion(statement.end, `${opening}${subject}${stated}${COMPARISON}${relations} }`), placed }];
  });
}

function subjectOf(request: TypeRequest): string {
  if ("actual" in request) return `type ${ACTUAL} = ${request.actual}; `;
  return `const ${VALUE} = (${request.value}\n); type ${ACTUAL} = typeof ${VALUE}; `;
}

/** A union of the names of the relations that hold. */
function relationsOf({ relations = [] }: TypeRequest): string {
  const cases = relations.map((name) => `(${CONDITIONS[name]} ? "${name}" : never)`);
  return cases.length > 0 ? `type ${RELATIONS} = ${cases.join(" | ")}; ${FLAT}` : "";
}
