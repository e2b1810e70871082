import { rangeIn } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { Example } from "../model/example.ts";
import { PROBE_KEY, PROBE_SPECIFIER, type Observation } from "../model/observation.ts";
import type { Outline } from "../model/outline.ts";
import type { Stated } from "../model/stated.ts";
import type { TypeCheck, Unit } from "../model/unit.ts";
import { formOf, observes } from "../stated/all-forms.ts";
import type { Instrumentation } from "../stated/form.ts";
import { compose } from "./compose.ts";
import type { Layout, Part } from "./layout.ts";
import { insertion, removal, type Edit } from "./writer.ts";

const PROBE = "__doctest";
const PROBE_IMPORT = `import ${JSON.stringify(PROBE_SPECIFIER)};\n`;
const PROBE_BINDING = `const ${PROBE} = globalThis[globalThis.Symbol.for(${JSON.stringify(PROBE_KEY)})];\n`;
/** The id under which a throw in set-up or in an earlier block is reported. No stated result has it. */
const NO_ID = -1;

type InstrumentedFields = Pick<Unit, "instrumented" | "steps" | "firstOwnStep" | "followsOn">;

export const UNINSTRUMENTED: InstrumentedFields = { steps: [], firstOwnStep: 0, followsOn: false };

/** A second version of a Unit's module, which reports to the probe, if the example has anything to report. */
export function instrument(
  example: Example,
  layout: Layout,
  { path, prelude, redirects }: { path: string; prelude: string; redirects: (part: Part) => Edit[] },
): InstrumentedFields {
  const sequence = [...layout.setups, ...layout.body];
  const { own } = layout;
  const reportsSteps = example.output !== undefined || own.outline.stated.some((stated) => observes(stated, "value"));
  const catchesThrows = sequence.some(({ outline }) => outline.stated.some((stated) => observes(stated, "throw")));
  const followsOn = sequence.length > 1 || Boolean(layout.template && example.attributes.shouldThrow);
  if (!reportsSteps && !catchesThrows && !followsOn) return UNINSTRUMENTED;

  const firstStepOf = (part: Part): number => {
    const earlier = sequence.slice(0, sequence.indexOf(part));
    return earlier.reduce((sum, { outline }) => sum + outline.statements.length, 0);
  };
  const edits = (part: Part): Edit[] => {
    const { opening, closing } = probeEdits(part);
    const steps = reportsSteps && part !== layout.template ? stepEdits(part.outline, firstStepOf(part)) : [];
    // Augmentations emit nothing, and the checked module has declared them already.
    const removals = part.outline.augmentations.map(removal);
    // Edits at one offset are made in this order, and a statement may begin at the very offset where another ends.
    return [...closing, ...steps, ...removals, ...opening, ...redirects(part)];
  };
  const instrumented = compose(path, layout, {
    prelude: `${PROBE_IMPORT}${prelude}${PROBE_BINDING}${report({ type: "step", step: -1 })}\n`,
    beforeOwn: followsOn ? `${report({ type: "begin" })}\n` : "",
    edits,
  });
  const steps = sequence.flatMap(({ outline }) => outline.statements.map(({ reads, writes }) => ({ reads, writes })));
  return { instrumented, steps, firstOwnStep: firstStepOf(own), followsOn };
}

/** The edits that have the compiler compare a Part's stated types. They add to `checks` once they are placed. */
export function typeCheckEdits({ outline }: Part, checks: TypeCheck[]): Edit[] {
  return requestsOf(outline).flatMap(({ id, statement, instrumentation }) => {
    if (instrumentation.observe !== "type") return [];
    const stated = `__Stated${id}`;
    const actual = `__Actual${id}`;
    const aliases = `\n;type ${actual} = ${instrumentation.actual}; type ${stated} = ${instrumentation.stated}\n;`;
    // Two such conditional types are related only if the types after `extends` are identical.
    const comparison = `null as unknown as (<G>() => G extends ${actual} ? 1 : 2) satisfies <G>() => G extends ${stated} ? 1 : 2;`;
    const placed = (at: number): void => {
      const start = at + aliases.length;
      checks.push({
        id,
        actual: at + aliases.indexOf(actual),
        stated: at + aliases.indexOf(stated),
        comparison: { start, end: start + comparison.length },
      });
    };
    return [{ ...insertion(statement.end, aliases + comparison), placed }];
  });
}

/** Moves a stated result's own range, and its `written`, from a Part's code to the document. */
export function inDocument(stated: Stated, { code }: Part): Stated {
  const written = stated.kind === "unchecked" ? undefined : stated.written;
  return { ...stated, ...rangeIn(code, stated), ...(written && { written: rangeIn(code, written) }) };
}

/** What one stated result's form asks to have observed. */
interface Request {
  /** An index into `Outline.stated`. */
  id: number;
  statement: Range;
  instrumentation: Instrumentation;
}

function requestsOf(outline: Outline): Request[] {
  return outline.stated.flatMap((stated, id) => {
    if (stated.kind === "unchecked") return [];
    const statement = outline.statements[stated.statement];
    if (!statement) throw new Error("A stated result must be about one of its Outline's statements.");
    return { id, statement, instrumentation: formOf(stated).instrument(stated) };
  });
}

/** The edits that report a Part's values and throws. Outside the example's own code, a stated throw is only caught. */
function probeEdits({ outline, role }: Part): { opening: Edit[]; closing: Edit[] } {
  const opening: Edit[] = [];
  const closing: Edit[] = [];
  for (const { id, statement, instrumentation } of requestsOf(outline)) {
    if (instrumentation.observe === "value" && role === "own") {
      const { expression, view } = instrumentation;
      opening.push(insertion(expression.start, `${PROBE}.value(${id}, (`));
      closing.push(insertion(expression.end, view ? `), ${view})` : "))"));
    } else if (instrumentation.observe === "throw") {
      const reportedId = role === "own" ? id : NO_ID;
      const returned = report({ type: "returned", id: reportedId });
      opening.push(insertion(statement.start, ";try { "));
      // As a `var`, the name outlives the `try` block.
      if (instrumentation.keyword) opening.push({ ...instrumentation.keyword, text: "var" });
      closing.push(insertion(statement.end, `${returned} } catch (thrown) { ${PROBE}.threw(${reportedId}, thrown); }`));
    }
  }
  return { opening, closing };
}

/** The edits that report the end of each statement. `firstStep` is the index in `Unit.steps` of the first. */
function stepEdits({ statements }: Outline, firstStep: number): Edit[] {
  return statements.flatMap(({ end, runs }, index) =>
    runs ? insertion(end, report({ type: "step", step: firstStep + index })) : [],
  );
}

/** A statement that sends an observation. */
function report(observation: Observation): string {
  return `;${PROBE}.send(${JSON.stringify(observation)});`;
}
