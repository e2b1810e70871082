import test from "ava";
import { assertFixed } from "../_fixing.js";

test("a constant that is assigned to becomes a variable, unless the error is meant or another follows", (t) =>
  assertFixed(t, [
    ["const n = 1;\nn += 1;\nn = double(n);", "let n = 1;\nn += 1;\nn = double(n);"],
    ["const n = 1;\nassert((n = 2));"],
    ["const n = 1;\nn = 2; // Error: n is a constant"],
    ['const n = 1;\nn = "two";'],
  ]));
