// Takes a piece of code through outlining, instrumenting, running and judging, all in this process.
import { format } from "node:util";
import { instrument } from "../../../../packages/core/src/assemble/instrument.ts";
import { excerptOf } from "../../../../packages/core/src/base/text/excerpt.ts";
import { outline } from "../../../../packages/core/src/outline/outline-code.ts";
import { judgeStated } from "../../../../packages/cli/src/judge/statements.ts";
import { Trace } from "../../../../packages/cli/src/judge/trace.ts";

let onSend;
globalThis[Symbol.for("tskeptic.channel")] = { send: (data) => onSend(data) };
await import("../../../../packages/core/src/stated/probe.entry.ts");

/** The stated results that are found in TypeScript code. */
export function read(code, { bareValues = false } = {}) {
  return outline(code, "ts", bareValues).stated;
}

/**
 * Runs JavaScript code, and returns what `judgeStated` makes of it. The code may call `console.log`, and `draw()`,
 * which counts as a draw on randomness. `earlier` is a block that it continues, and `output` is its output fence.
 */
export function judge(code, { earlier, output, types = [], runs = true, complete = true } = {}) {
  const example = { attributes: {}, output: output === undefined ? undefined : { text: output, open: 0 } };
  const own = partOf(code, "own");
  const layout = { own, setups: [], body: earlier ? [partOf(earlier, "earlier"), own] : [own] };
  const unit = {
    stated: own.outline.stated,
    ...instrument(example, layout, { path: "example.js", prelude: "", redirects: () => [] }),
  };
  const trace = runs ? new Trace(unit, run(unit.instrumented.text)) : undefined;
  return judgeStated({ path: "README.md", example }, unit, { types }, { trace, complete });
}

/** For the one stated result in the code: "holds", the finding's message, or why it was not checked. */
export function ruling(code, options) {
  const { findings, unchecked, checked } = judge(code, options);
  if (checked + unchecked.length !== 1) throw new Error(`This must state one result: ${code}`);
  return findings[0]?.message ?? unchecked[0]?.reason ?? "holds";
}

function partOf(code, role) {
  return { file: "README.md", code: excerptOf(code), language: "ts", role, outline: outline(code, "ts", false) };
}

function run(module) {
  const outcome = { messages: [], output: "" };
  let draws = 0;
  onSend = (data) => outcome.messages.push({ data, draws, outputLength: outcome.output.length });
  const log = (...values) => void (outcome.output += `${format(...values)}\n`);
  new Function("console", "draw", module.replace(/^import .*/, ""))({ log }, () => ++draws);
  return outcome;
}
