import test from "ava";
import { fence, MANIFEST, project, SHAPES } from "../support/project.js";

const statusesOf = ({ examples }) => examples.map(({ status }) => status);
const withSettings = (doctest, files) => ({ "package.json": { ...MANIFEST, doctest }, ...files });

test("only what varies under other seeds and times is excused", async (t) => {
  const wrong = [
    "double(1); // => 3",
    "({ at: Date.now(), n: double(1) }); // => { at: 0, n: 3 }",
    "roll() < 2; // => false",
  ];
  const varying = [
    "Math.random() < 0.0001; // => true",
    "new Date().getFullYear() < 2000; // => true",
    "new Intl.DateTimeFormat('en').format(); // => '1/1/2001'",
    "crypto.randomUUID(); // => 'f81d4fae'",
  ];
  const late = fence("setTimeout(() => console.log(roll()));") + fence("1.5", "output");
  const p = project(t, {
    "src/index.ts": `${SHAPES}export const loadedAt = Date.now();\n`,
    "README.md": [...wrong, ...varying].map((code) => fence(code)).join("") + late,
  });
  const report = await p.report();
  t.deepEqual(statusesOf(report), [...wrong.map(() => "failed"), ...varying.map(() => "passed"), "passed"]);
  t.is(report.warnings.filter(({ rule }) => rule === "unstable-value").length, varying.length + 1);
});

test("`now` starts the clock, as an attribute, a setting or a flag", async (t) => {
  const year = (stated, info) => fence(`new Date().getUTCFullYear(); // => ${stated}`, info);
  const readme = [
    year(2014),
    year(2015),
    year(2001, "ts now=2001-06-01"),
    year(2014, "ts standalone"),
    fence("assert.equal(new Date().getUTCMonth(), 9);"),
  ];
  const p = project(t, withSettings({ now: "2014-10-06T12:00:00Z" }, { "README.md": readme.join("") }));
  t.deepEqual(statusesOf(await p.report()), ["passed", "failed", "passed", "passed", "passed"]);
  const underFlag = await p.report(["--now", "2015-10-06", "--runtool", process.execPath]);
  t.deepEqual(statusesOf(underFlag), ["failed", "passed", "passed", "failed", "passed"]);
  t.like(await p.run(["--now", "today"]), { code: 2 });
  t.regex((await p.run(["--now", "2015-02-30"])).stderr, /no such date/);
});

test("a stated expression is evaluated under the setting, or in a fence marked for Vitest", async (t) => {
  const code = (side) => `[square(2)]; // => [flatShapes.square(double(${side}))]`;
  const readme = fence(code(1), "ts import.meta.vitest") + fence(code(2), "ts import.meta.vitest") + fence(code(2));
  const p = project(t, { "README.md": readme });
  t.deepEqual(statusesOf(await p.report()), ["passed", "failed", "passed"]);
  p.write(withSettings({ evaluateValues: true }));
  t.deepEqual(statusesOf(await p.report()), ["passed", "failed", "failed"]);
});

test("the summary says how many bare values would hold", async (t) => {
  const p = project(t, { "README.md": fence("double(1); // 2\ndouble(2); // 4\ndouble(3); // 7") });
  const { code, stdout } = await p.run();
  t.is(code, 0);
  t.regex(stdout, /3 unchecked .*\s+2 bare values would hold with "bareValues": true/);
});

test("a stated throw satisfies `should_throw`, and an earlier block's late output is not the example's", async (t) => {
  const throwing = "area({ width: -1, height: 1 }); // throws RangeError";
  const readme = [
    fence(throwing, "ts should_throw"),
    fence(throwing, 'ts should_throw="another"'),
    fence('setTimeout(() => console.log("first"));'),
    fence('setTimeout(() => console.log("second"));', "ts continue") + fence("second", "output"),
    fence('setTimeout(() => console.log("third"));', "ts continue") + fence("", "output"),
  ];
  const p = project(t, { "README.md": readme.join("") });
  t.deepEqual(statusesOf(await p.report()), ["passed", "failed", "passed", "passed", "failed"]);
});

test("a remark in wide brackets is no part of stated output, nor of a message", async (t) => {
  const blocks = [
    "console.log(double(1) === 2); // => true（两倍）",
    "console.log(double(1) === 3); // => true（两倍）",
    'assert.fail("no sides"); // throws AssertionError: no sides（辺がない）',
  ];
  const p = project(t, { "README.md": blocks.map((code) => fence(code)).join("") });
  t.deepEqual(statusesOf(await p.report()), ["passed", "failed", "passed"]);
});

test("a throw is said to be at random only if other random numbers end it", async (t) => {
  const blocks = [
    'if (roll() > 1.00001) throw new Error("No.");',
    "if (Math.random() > 0.00001) process.exit(3);",
    'if (Math.random() < 2) throw new Error("No.");',
    'throw new Error("No.");',
  ];
  const p = project(t, { "README.md": blocks.map((code) => fence(code)).join("") });
  const { examples } = await p.report();
  t.deepEqual(
    examples.map(({ problems: [{ atRandom, hint = "" }] }) => [atRandom, hint.includes("fails at random")]),
    [
      [true, true],
      [true, true],
      [undefined, false],
      [undefined, false],
    ],
  );
  t.regex((await p.run()).stdout, /Next: mark the 2 examples that fail at random `no_run`/);
});

test("an example that may throw at random is warned of as it is recorded, passing or not", async (t) => {
  const blocks = [
    'if (roll() < 1.00001) throw new Error("No.");',
    'if (roll() > 1.00001) throw new Error("No.");',
    'if (roll() > 1.5) throw new Error("No.");\nawait new Promise(() => {});',
    "throw new Error(String(roll()));",
    "roll();",
  ];
  const p = project(t, { "README.md": blocks.map((code) => fence(code)).join("") });
  const { warnings } = await p.report(["--update-baseline"]);
  t.deepEqual(
    warnings.map(({ rule, line }) => `${rule} ${line}`),
    ["random-failure 1", "random-failure 4", "random-failure 7"],
  );
  t.deepEqual((await p.report()).warnings, []);
});

test("a caught throw in place of a result is diagnosed as an uncaught one would be", async (t) => {
  const inTry = (code) => fence(`try {\n  ${code}\n} catch {}`);
  const readme = inTry('JSON.parse("{"); // => {}') + inTry('(await fetch("/users")).status; // => 200');
  const { examples } = await project(t, { "README.md": readme }).report();
  t.like(examples, [{ diagnosis: "mistake" }, { diagnosis: "environment" }]);
});

test("a random choice may be stated as any of its items, however unlike the others", async (t) => {
  const choiceOf = (index) => {
    const items = Array.from({ length: 8 }, (_, at) => (at === index ? "null" : at));
    return fence(`[${items.join()}][Math.floor(Math.random() * 8)]; // => null`);
  };
  const readme = Array.from({ length: 9 }, (_, index) => choiceOf(index)).join("");
  t.deepEqual(statusesOf(await project(t, { "README.md": readme }).report()), [...Array(8).fill("passed"), "failed"]);
});
