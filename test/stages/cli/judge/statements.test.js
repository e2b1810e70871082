import test from "ava";
import { judge, ruling } from "../../core/stated/_harness.js";

const UNSTABLE = "it drew on randomness or the clock";

test("each result is counted once, and placed at its comment", (t) => {
  const verdict = judge("1; // => 1\n2; // => 3\n4; // => four");
  t.like(verdict, { checked: 2, remarks: { length: 0 }, findings: { length: 1 } });
  t.like(verdict.findings[0], {
    kind: "mismatch",
    cause: "wrong-value",
    at: { file: "README.md", start: 14, end: 21 },
  });
  t.like(verdict.unchecked, [{ text: "four", reason: "it is not a complete literal" }]);
});

test("a result that was not reached fails only an example that has no other fault", (t) => {
  const code = "return;\n1; // => 1";
  t.is(ruling(code), "The example ended before it reached this stated result.");
  t.is(ruling(code, { complete: false }), "its example failed before it");
  t.is(ruling(code, { runs: false }), "its example was not run");
});

test("a mismatch is excused by a draw that reaches it through variables and functions", (t) => {
  t.is(ruling("const a = draw();\nfunction f() { return a; }\nf(); // => 0"), UNSTABLE);
  t.is(ruling("a; // => 0", { earlier: "const a = draw();" }), UNSTABLE);
  t.is(ruling("const a = draw();\n1; // => 0"), "The stated value is 0, but the actual one is 1.");
  t.like(judge("draw(); // => 0").remarks, [{ rule: "unstable-value" }]);
});

test("a missing throw is never excused", (t) => {
  t.like(judge("draw(); // throws\n1; // => 1").findings, [{ kind: "expected-throw" }]);
});

test("an earlier block's throw is caught, and its results are not the example's", (t) => {
  t.is(ruling("1; // => 1", { earlier: "2; // => 3\nnull.a; // throws" }), "holds");
  t.is(ruling("null.a; // throws", { earlier: "1; // throws" }), "holds");
});

test("statements that touch are instrumented apart", (t) => {
  t.like(judge("null.a // throws\n;[1].length // => 1\n;null.b // throws"), { checked: 3, findings: { length: 0 } });
});

test("an output fence is compared with the example's own output, less trailing space", (t) => {
  const code = "console.log('a  ');";
  t.is(ruling(code, { output: "a\n\n", earlier: "console.log(draw());" }), "holds");
  t.like(judge(code, { output: "b" }).findings, [{ stated: "b", actual: "a", correction: { kind: "output" } }]);
  t.is(ruling("console.log(draw());", { output: "b" }), UNSTABLE);
  t.is(ruling(code, { output: "a", complete: false }), "its example failed before it");
  t.is(ruling(code, { output: "a", runs: false }), "its example was not run");
});
