import test from "ava";
import { example, failing, render, report } from "./_reports.js";

const RUN = report([example(), failing([{}], { line: 9 }), example({ line: 12, status: "ignored" })]);
const TERMINAL = { isTTY: true, columns: 40 };
const ERASE = "\r\x1b[2K";
const output = (name, text) => ({ type: "output", name, text });

/** What stays on the screen once each erased line is gone. */
const settled = (text) => text.split("\n").map((line) => line.split(ERASE).at(-1));

test("a terminal gets a bar that is redrawn, and keeps only the failures", (t) => {
  const text = render("default", RUN, { sink: TERMINAL, env: { NO_COLOR: "1" } });
  const bars = text.split(ERASE).filter((piece) => piece.startsWith("testing"));
  t.regex(bars[0], /^testing ─+ 0\/3$/);
  t.regex(bars.at(-1), /^testing ━+ 3\/3, 1 failed$/);
  t.true(bars.every((bar) => bar.length < TERMINAL.columns));
  t.deepEqual(settled(text).slice(0, 3), ["test README.md - Guide (line 9) ... FAILED", "", "README.md"]);
});

test("CI and dumb terminals get plain lines", (t) => {
  for (const env of [{ CI: "true", NO_COLOR: "1" }, { TERM: "dumb" }]) {
    t.is(render("default", RUN, { sink: { isTTY: true }, env }), render("default", RUN));
  }
});

test("colour follows FORCE_COLOR, then NO_COLOR, then the terminal", (t) => {
  const coloured = (env, sink) => render("default", RUN, { env, sink }).includes("\x1b[31m");
  t.true(coloured({}, TERMINAL));
  t.true(coloured({ NO_COLOR: "" }, TERMINAL));
  t.true(coloured({ FORCE_COLOR: "1", NO_COLOR: "1" }));
  t.false(coloured({}));
  t.false(coloured({ NO_COLOR: "1" }, TERMINAL));
  t.false(coloured({ FORCE_COLOR: "0" }, TERMINAL));
});

test("output is printed as it comes, and never shares a line with another writer", (t) => {
  const before = [output("a", "one "), output("a", "two"), output("b", "three")];
  for (const sink of [undefined, TERMINAL]) {
    const lines = settled(render("default", RUN, { before, sink }));
    t.deepEqual(lines.slice(0, 2), ["one two", "three"]);
  }
});

test("dot prints a character for each example, then the default ending", (t) => {
  const ending = (text) => text.slice(text.indexOf("\n\n"));
  t.is(render("dot", RUN), `.Fi${ending(render("default", RUN))}`);
  const many = report(Array.from({ length: 45 }, (_, line) => example({ line })));
  t.regex(render("dot", many, { sink: { columns: 40 } }), /^\.{40}\n\.{5}\n\nTime.*\nok: 45 passed/);
});
