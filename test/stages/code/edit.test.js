import test from "ava";
import { applyEdits, insertion, piecesOf, removal } from "../../../packages/code/src/index.ts";

test("each edit's offsets are into the original, in whatever order the edits come", (t) => {
  const edits = [{ start: 4, end: 5, text: "long" }, insertion(0, "<"), removal({ start: 1, end: 3 })];
  t.is(applyEdits("abcdef", edits), "<adlongf");
  t.is(edits[0].start, 4);
});

test("insertions at one place are made as listed, and of two edits that overlap only the first is", (t) => {
  t.is(applyEdits("ab", [insertion(1, "1"), insertion(1, "2"), { start: 1, end: 2, text: "B" }]), "a12B");
  t.is(applyEdits("abcd", [{ start: 1, end: 3, text: "Y" }, removal({ start: 0, end: 2 })]), "cd");
});

test("a range takes only the edits that lie within it", (t) => {
  const within = insertion(3, "!");
  const pieces = piecesOf({ start: 2, end: 5 }, [insertion(1, "?"), within, removal({ start: 4, end: 6 })]);
  t.deepEqual(pieces, [{ start: 2, end: 3 }, within, { start: 3, end: 5 }]);
});
