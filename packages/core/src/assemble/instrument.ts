import { rangeIn } from "../base/text/excerpt.ts";
import type { Stated } from "../model/stated.ts";
import { PROBE_KEY, PROBE_SPECIFIER, type Observation } from "../model/observation.ts";
import type { TypeCheck, Unit } from "../model/unit.ts";
import { insertion, type Edit, type Part } from "./writer.ts";
import type { Example } from "../model/example.ts";
import { compose, type Layout } from "./compose.ts";

const PROBE = "__doctest";

/** The line that gives instrumented code its probe. */
export const PROBE_BINDING: string = `const ${PROBE} = globalThis[globalThis.Symbol.for(${JSON.stringify(PROBE_KEY)})];\n`;

export function tell(observation: Observation): string {
  return `;${PROBE}.send(${JSON.stringify(observation)});`;
}

/**
 * The edits that report a Part's stated values and throws. In an earlier block, a stated throw is caught and no more.
 * `firstStep` numbers its statements, where their ends are to be reported.
 */
export function probeEdits({ outline, role }: Part, firstStep: number | undefined): Edit[] {
  // They emit nothing, and the checked module has declared them already.
  const edits: Edit[] = outline.augmentations.map((range) => ({ ...range, text: "" }));
  outline.stated.forEach((stated, index) => {
    const id = role === "own" ? index : -1;
    if (stated.kind === "value" && role === "own") {
      edits.push(insertion(stated.subject.start, `${PROBE}.value(${id}, (`), insertion(stated.subject.end, "))"));
    } else if (stated.kind === "throw") {
      const { start, end } = outline.statements[stated.statement]!;
      edits.push(insertion(start, ";try { "));
      // As a `var`, the name outlives the block.
      if (stated.keyword) edits.push({ ...stated.keyword, text: "var" });
      edits.push(
        insertion(end, `${tell({ type: "returned", id })} } catch (thrown) { ${PROBE}.threw(${id}, thrown); }`),
      );
    }
  });
  if (firstStep === undefined) return edits;
  // Where one statement ends and the next begins, closing edits must come before opening ones.
  const starts = new Set(outline.statements.map(({ start }) => start));
  const opens = (edit: Edit): boolean => starts.has(edit.start) && !/^(\)\)|;__)/.test(edit.text);
  const steps = outline.statements.flatMap(({ end, runs }, index) =>
    runs ? [insertion(end, tell({ type: "step", step: firstStep + index }))] : [],
  );
  return [...edits.filter((edit) => !opens(edit)), ...steps, ...edits.filter(opens)];
}

/** The edits that have the compiler compare a Part's stated types. They add to `checks` once they are placed. */
export function typeCheckEdits({ outline }: Part, checks: TypeCheck[]): Edit[] {
  return outline.stated.flatMap((stated, id) => {
    if (stated.kind !== "type") return [];
    const [wanted, found] = [`__Stated${id}`, `__Actual${id}`];
    const aliases = `\n;type ${found} = ${stated.subject}; type ${wanted} = ${stated.text}\n;`;
    // Two such conditional types are related only if the types after `extends` are identical.
    const comparison = `null as unknown as (<G>() => G extends ${found} ? 1 : 2) satisfies <G>() => G extends ${wanted} ? 1 : 2;`;
    const placed = (at: number): void => {
      const start = at + aliases.length;
      checks.push({
        id,
        actual: at + aliases.indexOf(found),
        stated: at + aliases.indexOf(wanted),
        comparison: { start, end: start + comparison.length },
      });
    };
    return [{ ...insertion(outline.statements[stated.statement]!.end, aliases + comparison), placed }];
  });
}

export const UNINSTRUMENTED = { steps: [], firstOwnStep: 0, followsOn: false };

/** The twin of a Unit's module that reports to the probe, if the example has anything to report. */
export function instrument(
  example: Example,
  layout: Layout,
  { path, prelude, redirects }: { path: string; prelude: string; redirects: (part: Part) => Edit[] },
): Pick<Unit, "instrumented" | "steps" | "firstOwnStep" | "followsOn"> {
  const own = layout.body.at(-1)!;
  const sequence = [...layout.setups, ...layout.body];
  const hasValues = example.output !== undefined || own.outline.stated.some(({ kind }) => kind === "value");
  const hasThrows = sequence.some(({ outline }) => outline.stated.some(({ kind }) => kind === "throw"));
  const followsOn = sequence.length > 1 || Boolean(layout.template && example.attributes.shouldThrow);
  if (!hasValues && !hasThrows && !followsOn) return UNINSTRUMENTED;

  const firstStepOf = (part: Part): number =>
    sequence.slice(0, sequence.indexOf(part)).reduce((sum, { outline }) => sum + outline.statements.length, 0);
  const instrumented = compose(path, layout, {
    prelude: `import ${JSON.stringify(PROBE_SPECIFIER)};\n${prelude}${PROBE_BINDING}${tell({ type: "step", step: -1 })}\n`,
    beforeOwn: followsOn ? `${tell({ type: "begin" })}\n` : "",
    edits: (part) => [
      ...probeEdits(part, hasValues && part !== layout.template ? firstStepOf(part) : undefined),
      ...redirects(part),
    ],
  });
  const steps = sequence.flatMap(({ outline }) => outline.statements.map(({ reads, writes }) => ({ reads, writes })));
  return { instrumented, steps, firstOwnStep: firstStepOf(own), followsOn };
}

export function inDocument(stated: Stated, { code }: Part): Stated {
  return {
    ...stated,
    ...rangeIn(code, stated),
    ...("written" in stated && { written: rangeIn(code, stated.written) }),
  };
}
