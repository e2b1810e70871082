import test from "ava";
import { getOrCreate, groupBy } from "../../../../packages/core/src/base/collections.ts";

test("getOrCreate makes a value once, even an undefined one", (t) => {
  const map = new Map();
  let calls = 0;
  const create = () => void calls++;
  getOrCreate(map, "key", create);
  getOrCreate(map, "key", create);
  t.is(calls, 1);
});

test("groupBy keeps the order of keys and of items", (t) => {
  const groups = groupBy(["bb", "a", "cc"], (word) => word.length);
  t.deepEqual(
    [...groups],
    [
      [2, ["bb", "cc"]],
      [1, ["a"]],
    ],
  );
});
