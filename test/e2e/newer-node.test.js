// What only some versions of Node have.
import test from "ava";
import { browserProject, diagnoses, pageOf } from "../support/browser.js";
import { caller, COUNTER } from "../support/wasm.js";

const withTemporal = "Temporal" in globalThis ? test : test.skip;

test("a library's WebAssembly runs if Node imports it, and its default export needs a bundler", async (t) => {
  const files = {
    "src/counter.wasm": COUNTER,
    "src/bundled.wasm": caller("env"),
    "src/index.ts": 'export { bump } from "./counter.wasm";\nexport { default as url } from "./bundled.wasm";',
    "README.md": pageOf(
      ['import { bump } from "flat-shapes";\nbump(); // => 8', "js"],
      ['import { url } from "flat-shapes";\nconsole.log(url);', "js"],
      ['import "flat-shapes";', "js"],
    ),
  };
  const url = `data:application/wasm;base64,${COUNTER.toString("base64")}`;
  const importsWasm = await import(url).then(Boolean, () => false);
  const lacking = "environment: asset .wasm";
  t.deepEqual(await diagnoses(browserProject(t, { files })), [importsWasm ? "passed" : lacking, lacking, "passed"]);
});

withTemporal("Temporal tells the time that Date does", async (t) => {
  const atNoon = `const { Now } = Temporal;
Math.abs(Now.instant().epochMilliseconds - Date.now()) < 1000; // => true
Now.zonedDateTimeISO().timeZoneId === Now.timeZoneId(); // => true
Now.zonedDateTimeISO("Asia/Tokyo").hour; // => 21
Now.plainDateTimeISO("UTC").hour; // => 12
Now.plainDateISO("UTC").toString(); // => "2014-10-06"
Now.plainTimeISO("-01:00").hour; // => 11
assert.throws(() => Now.plainDateISO("nowhere"), RangeError);`;
  const page = pageOf(
    [atNoon, "js now=2014-10-06T12:00:00Z"],
    [atNoon, "js now=2014-10-06T12:00:00Z standalone"],
    ['Temporal.Now.plainDateISO("UTC").year; // => 2014', "js"],
    ['Temporal.Now.plainDateISO("UTC").daysInWeek; // => 8', "js"],
  );
  const library = browserProject(t, { options: { lib: ["esnext"] }, files: { "README.md": page } });
  t.deepEqual(await library.verdicts(), ["passed", "passed", "passed", "mismatch"]);
});
