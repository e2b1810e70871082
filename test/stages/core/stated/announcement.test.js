import test from "ava";
import { announcementIn } from "../../../../packages/core/src/stated/announcement.ts";

test("these comments announce a failure", (t) => {
  const comments = ["// Error: too wide", "// ❌", "// throws RangeError", "// TS2345", "// does not compile"];
  for (const comment of comments) t.truthy(announcementIn(comment), comment);
});

test("these only speak of one", (t) => {
  const comments = ["// throws away the remainder", "// Error handling", "// no error", "// never throws"];
  for (const comment of comments) t.is(announcementIn(comment), undefined, comment);
});

test("an announcement says whether it is of a throw, and whether it has a condition", (t) => {
  t.deepEqual(announcementIn("// throws if it is negative"), { isOfThrow: true, isConditional: true });
  t.deepEqual(announcementIn("// type error"), { isOfThrow: false, isConditional: false });
});

test("a variable that holds an error is no failure", (t) => {
  for (const comment of ["// err is an Error", "// `result.error` is an error or undefined"]) {
    t.is(announcementIn(comment), undefined, comment);
  }
  for (const comment of ["// this is an error", "// passing a string is an error"]) {
    t.false(announcementIn(comment).isConditional, comment);
  }
});

test("a condition or another outcome counts, but not in the error's own message", (t) => {
  for (const comment of ["// gives an error if it is empty", "// Error | undefined", "// gives a size, or throws"]) {
    t.true(announcementIn(comment).isConditional, comment);
  }
  t.false(announcementIn("// Error: a width is needed if there is a height").isConditional);
});

test("a throw may be announced with how soon it comes, or as a prompt shows it", (t) => {
  for (const comment of ["// Rejects after 1 second", "// throws immediately", "// => Uncaught TypeError"]) {
    t.deepEqual(announcementIn(comment), { isOfThrow: true, isConditional: false }, comment);
  }
});
