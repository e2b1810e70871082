// Takes a piece of code through outlining, instrumenting, running and judging, all in this process.
import { format } from "node:util";
import { instrument } from "../../../../packages/core/src/assemble/instrument.ts";
import { excerptOf } from "../../../../packages/core/src/base/text/excerpt.ts";
import { outline } from "../../../../packages/core/src/outline/outline-code.ts";
import { createProbe } from "../../../../packages/core/src/stated/probe/probe.ts";
import { judgeStated } from "../../../../packages/service/src/judge/statements.ts";
import { Trace } from "../../../../packages/service/src/judge/trace.ts";
import { replacementFor } from "../../../../packages/service/src/edits/replacement.ts";

let onSend;
const channel = { send: (data) => onSend(JSON.parse(JSON.stringify(data))) };

/** The stated results that are found in TypeScript code. */
export function read(code, { bareValues = false, evaluateValues = false } = {}) {
  return outline(code, "ts", bareValues, evaluateValues).stated;
}

/**
 * Runs JavaScript code, and returns what `judgeStated` makes of it. The code may use `console.log`, the names in
 * `scope`, and `draw()`, which gives 1 in the first run and 2 in a second. It may call `later(f)`, which calls `f` once
 * the code has ended. `earlier` is a block that it continues, and `output` is its output fence.
 */
export function judge(code, { earlier, output, types = [], runs = true, complete = true, scope, ...settings } = {}) {
  const example = { attributes: {}, output: output === undefined ? undefined : { text: output, open: 0 } };
  const own = partOf(code, "own", settings);
  const layout = { own, setups: [], body: earlier ? [partOf(earlier, "earlier", settings), own] : [own] };
  const unit = {
    stated: own.outline.stated,
    ...instrument(example, layout, { path: "example.js", prelude: "", redirects: () => [] }),
  };
  const traceOf = (drawn) => new Trace(unit, run(unit.instrumented?.text ?? "", { ...scope, draw: () => drawn }));
  const trace = runs ? traceOf(1) : undefined;
  const reruns = `${earlier}${code}`.includes("draw()") ? [{ trace: traceOf(2), complete }] : [];
  return judgeStated({ path: "README.md", example }, unit, { types }, { trace, complete, reruns });
}

/** For the one stated result in the code: "holds", the finding's message, or why it was not checked. */
export function ruling(code, options) {
  const { findings, unchecked, checked } = judge(code, options);
  if (checked + unchecked.length !== 1) throw new Error(`This must state one result: ${code}`);
  return findings[0]?.message ?? unchecked[0]?.reason ?? "holds";
}

/** Asserts on rows of code with one stated result, under the keys `holds`, `fails` and `unchecked`. */
export function verdicts(t, rows, options) {
  for (const [expected, codes] of Object.entries(rows)) {
    for (const code of codes) {
      const { findings, unchecked, checked } = judge(code, options);
      const actual = [findings.length > 0 ? "fails" : "holds", "unchecked"][unchecked.length];
      t.deepEqual([actual, checked + unchecked.length], [expected, 1], `${code}\n${ruling(code, options)}`);
    }
  }
}

/** The code as `--update` would leave it. */
export function updated(code, options) {
  const example = { offset: 0, code: excerptOf(code) };
  let result = code;
  for (const { correction } of judge(code, options).findings.toReversed()) {
    const { start, end, text } = correction ? replacementFor(correction, example, { path: "a.md", text: code }) : {};
    if (text !== undefined) result = result.slice(0, start) + text + result.slice(end);
  }
  return result;
}

function partOf(code, role, { bareValues = false, evaluateValues = false }) {
  const outlined = JSON.parse(JSON.stringify(outline(code, "ts", bareValues, evaluateValues)));
  return { file: "README.md", code: excerptOf(code), language: "ts", role, outline: outlined };
}

function run(module, scope) {
  // The tests of the command cover `watchEarlierOutput`, which would wrap this process's streams.
  globalThis[Symbol.for("tskeptic.probe")] = { ...createProbe(channel), watchEarlierOutput() {} };
  const outcome = { messages: [], output: "" };
  onSend = (data) => outcome.messages.push({ data, outputLength: outcome.output.length });
  const log = (...values) => void (outcome.output += `${format(...values)}\n`);
  const callbacks = [];
  const later = (callback) => void callbacks.push(callback);
  const names = { console: { log }, later, setTimeout: later, ...scope };
  new Function(...Object.keys(names), module.replace(/^import .*/, ""))(...Object.values(names));
  for (const callback of callbacks) callback();
  return outcome;
}
