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
