import test from "ava";
import { assertFixed } from "./_fixing.js";

test("a slip that the example shows on purpose is left, and one in another paragraph is mended", (t) =>
  assertFixed(t, [
    ["// This does not compile:\nmeasure(square(1), { precison: 1 });"],
    ["measure(square(1), { precison: 1 }); // Don't do this"],
    ["square(1).widht;\n//        ~~~~~"],
    ["assert.throws(() => new Ruler().extnd(1));"],
    ["// Bad\nsquare(1).widht;\n\ndoubel(1);", "// Bad\nsquare(1).widht;\n\ndouble(1);"],
  ]));

test("an example that should throw is left", (t) => assertFixed(t, [["doubel(1);"]], { info: "ts should_throw" }));
