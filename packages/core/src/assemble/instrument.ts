import { insertion, removal, type Edit } from "../base/text/edit.ts";
import { rangeIn } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { Example } from "../model/example.ts";
import { PROBE_KEY, PROBE_SPECIFIER } from "../model/observation.ts";
import type { Outline } from "../model/outline.ts";
import type { Stated } from "../model/stated.ts";
import type { Unit } from "../model/unit.ts";
import { formOf } from "../stated/all-forms.ts";
import type { Instrumentation, ValueRequest } from "../stated/form.ts";
import { compose } from "./compose.ts";
import { instrumentRegion } from "./instrument-region.ts";
import type { Layout, Part } from "./layout.ts";

const PROBE = "__doctest";
const PROBE_IMPORT = `import ${JSON.stringify(PROBE_SPECIFIER)};\n`;
const PROBE_BINDING = `const ${PROBE} = globalThis[globalThis.Symbol.for(${JSON.stringify(PROBE_KEY)})];\n`;
/** The id under which a throw in set-up or in an earlier block is reported. No stated result has it. */
const NO_ID = -1;
/** A block's variable. It has the id of the result whose statement is running there, or else `NO_ID`. */
const RUNNING = "__doctestRunning";

type InstrumentedFields = Pick<Unit, "instrumented" | "steps" | "firstOwnStep" | "followsOn">;

// eslint-disable-next-line @typescript-eslint/no-deprecated -- The published Unit still has these fields.
export const UNINSTRUMENTED: InstrumentedFields = { steps: [], firstOwnStep: 0, followsOn: false };

/** A second version of a Unit's module, which reports to the probe, if the example has anything to report. */
export function instrument(
  example: Example,
  layout: Layout,
  { path, prelude, redirects }: { path: string; prelude: string; redirects: (part: Part) => Edit[] },
): InstrumentedFields {
  const sequence = [...layout.setups, ...layout.body];
  const { own } = layout;
  const observesOwn = requestsOf(own.outline).some(({ instrumentation }) => instrumentation.observe !== "type");
  const hasFence = example.output !== undefined;
  const catchesThrows = sequence.some(({ outline }) => requestsOf(outline).some(isCaught));
  const followsOn = sequence.length > 1 || Boolean(layout.template && example.attributes.shouldThrow);
  const regionEdits = instrumentRegion(layout, PROBE);
  if (!observesOwn && !hasFence && !catchesThrows && !followsOn && regionEdits(own).length === 0) return UNINSTRUMENTED;

  const edits = (part: Part): Edit[] => {
    const { opening, closing } = probeEdits(part);
    const last = part === own && observesOwn ? own.outline.statements.at(-1) : undefined;
    const ending = last ? [insertion(last.end, `;${PROBE}.end();`)] : [];
    // Augmentations emit nothing, and the checked module has declared them already.
    const removals = part.outline.augmentations.map(removal);
    // Edits at one offset are made in this order, and a statement may begin at the very offset where another ends.
    return [...closing, ...ending, ...regionEdits(part), ...removals, ...opening, ...redirects(part)];
  };
  const watching = hasFence && followsOn ? `${PROBE}.watchEarlierOutput();\n` : "";
  const instrumented = compose(path, layout, {
    prelude: `${PROBE_IMPORT}${prelude}${PROBE_BINDING}${watching}`,
    beforeOwn: followsOn ? `;${PROBE}.begin();\n` : "",
    edits,
  });
  return { ...UNINSTRUMENTED, instrumented, followsOn };
}

/** Moves a stated result's own range, and its `written`, from a Part's code to the document. */
export function inDocument(stated: Stated, { code }: Part): Stated {
  const written = stated.kind === "unchecked" ? undefined : stated.written;
  return { ...stated, ...rangeIn(code, stated), ...(written && { written: rangeIn(code, written) }) };
}

/** What one stated result's form asks to have observed. */
export interface Request {
  /** An index into `Outline.stated`. */
  id: number;
  statement: Range;
  /** The statements of its block, unless it is at the top level. */
  block: Range | undefined;
  instrumentation: Instrumentation;
}

export function requestsOf(outline: Outline): Request[] {
  return outline.stated.flatMap((stated, id) => {
    if (stated.kind === "unchecked") return [];
    const statement = stated.nested ?? outline.statements[stated.statement];
    if (!statement) throw new Error("A stated result must be about one of its Outline's statements.");
    return { id, statement, block: stated.block, instrumentation: formOf(stated).instrument(stated) };
  });
}

/** In a block, a throw goes on its way, since the code around it may be there to catch it. */
function isCaught({ instrumentation, block }: Request): boolean {
  return instrumentation.observe === "throw" && !block;
}

/** Generated text to put around a range. */
interface Wrapper {
  range: Range;
  before: string;
  after: string;
  /** The range is an expression, and not a statement. */
  isExpression?: boolean;
}

/** The edits that report a Part's results. Outside the example's own code, a stated throw is only caught. */
function probeEdits({ outline, role }: Part): { opening: Edit[]; closing: Edit[] } {
  const requests = requestsOf(outline)
    .filter(({ instrumentation }) => instrumentation.observe !== "type")
    .filter((request) => role === "own" || isCaught(request));
  const wrappers = requests.map((request) =>
    role === "own" ? wrappersOf(request) : [throwWrapper({ ...request, id: NO_ID })],
  );
  const ofStatements = wrappers.map((own) => own.filter(({ isExpression }) => !isExpression));
  const watches = throwWatches(requests);
  // Several results may be about one expression. Their brackets must nest, and lie within the statement's wrappers.
  const ofExpressions = wrappers
    .flat()
    .filter(({ isExpression }) => isExpression)
    .sort((a, b) => a.range.start - b.range.start || b.range.end - a.range.end);
  const opening = [...watches, ...ofStatements.flat(), ...ofExpressions].map(({ range, before }) =>
    insertion(range.start, before),
  );
  const closing = [ofExpressions, ...ofStatements, watches]
    .flatMap((nested) => nested.toReversed())
    .map(({ range, after }) => insertion(range.end, after));
  // As a `var`, the name outlives the `try` block.
  const keywords = requests.flatMap(({ instrumentation }) =>
    instrumentation.observe === "throw" && instrumentation.keyword ? { ...instrumentation.keyword, text: "var" } : [],
  );
  return { opening: [...opening, ...keywords], closing };
}

/**
 * Reports a throw by a statement in a block, which the code around it may catch and so hide. The `try` goes around the
 * whole block, since one around a declaration would end its scope. Outermost first.
 */
function throwWatches(requests: readonly Request[]): Wrapper[] {
  const statedToThrow = requests.filter(({ instrumentation }) => instrumentation.observe === "throw");
  const blocks = new Map<number, Wrapper>();
  const statements: Wrapper[] = [];
  const handler = `if (${RUNNING} !== ${NO_ID}) ${PROBE}.threw(${RUNNING}, thrown); throw thrown;`;
  for (const { id, statement, block } of requests) {
    if (!block || statedToThrow.some((other) => other.statement.start === statement.start)) continue;
    const before = `let ${RUNNING} = ${NO_ID}; try { `;
    blocks.set(block.start, { range: block, before, after: ` } catch (thrown) { ${handler} }` });
    statements.push({ range: statement, before: `;${RUNNING} = ${id};`, after: `;${RUNNING} = ${NO_ID};` });
  }
  return [...blocks.values(), ...statements];
}

/** Outermost first. */
function wrappersOf(request: Request): Wrapper[] {
  const { id, statement, instrumentation } = request;
  switch (instrumentation.observe) {
    case "value":
      return valueWrappers(request, instrumentation);
    case "output":
      if (instrumentation.call) return [callWrapper(id, instrumentation.call)];
      return [{ range: statement, before: `;${PROBE}.enter(${id});`, after: `;${PROBE}.leave(${id});` }];
    case "throw":
      return [throwWrapper(request), ...(instrumentation.value ? valueWrappers(request, instrumentation.value) : [])];
    case "type":
      return [];
  }
}

function valueWrappers({ id, statement }: Request, { expression, call, depth, asText, view }: ValueRequest): Wrapper[] {
  const extras = `{ depth: ${depth ?? "void 0"}, asText: ${asText ?? false}, view: ${view ?? "void 0"} }`;
  if (typeof expression === "string") {
    return [{ range: statement, before: "", after: `;${PROBE}.value(${id}, ${expression}, ${extras});` }];
  }
  const value = { range: expression, before: `${PROBE}.value(${id}, (`, after: `), ${extras})`, isExpression: true };
  return call ? [callWrapper(id, call), value] : [value];
}

function callWrapper(id: number, call: Range): Wrapper {
  return { range: call, before: `${PROBE}.leave(${PROBE}.enter(${id}), (`, after: "))", isExpression: true };
}

function throwWrapper(request: Request): Wrapper {
  const { id, statement } = request;
  const handler = `${PROBE}.threw(${id}, thrown);${isCaught(request) ? "" : " throw thrown;"}`;
  const after = `;${PROBE}.returned(${id}); } catch (thrown) { ${handler} }`;
  return { range: statement, before: ";try { ", after };
}
