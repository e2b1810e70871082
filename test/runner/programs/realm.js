// Programs about values that Node's built-ins make. Each has `assert` and `util`.
const own = (expression, type) =>
  `const v = ${expression};
  assert.ok(v instanceof ${type} && v instanceof Object);
  assert.equal(v.constructor, ${type});
  assert.equal(Object.getPrototypeOf(v), ${type}.prototype);
  assert.equal(Reflect.getPrototypeOf(v), ${type}.prototype);
  assert.equal(v.__proto__, ${type}.prototype);
  assert.ok(${type}.prototype.isPrototypeOf(v));`;
const caught = (statement) => `await (async () => { try { ${statement} } catch (e) { return e; } })()`;
const FS = 'import fs from "node:fs";';

export const passing = {
  "a result": FS + own('fs.readdirSync(".")', "Array"),
  "a plain object": 'import path from "node:path";' + own('path.parse("a")', "Object"),
  "a promise": FS + own('fs.promises.stat(".")', "Promise"),
  "a resolved value": own('await new Response("[1]").json()', "Array"),
  "a callback's argument": FS + own('await new Promise((r) => fs.readdir(".", (e, names) => r(names)))', "Array"),
  "a getter's value": FS + own('fs.statSync(".").mtime', "Date"),
  "an iterator's entry": own('new URLSearchParams("a=1").entries().next().value', "Array"),
  "a nested value": own("structuredClone({ a: [new Map()] }).a[0]", "Map"),
  "a regular expression": own("structuredClone(/a/)", "RegExp"),
  "a typed array": own('new TextEncoder().encode("a")', "Uint8Array"),
  "an array buffer": own('await new Blob(["a"]).arrayBuffer()', "ArrayBuffer"),
  "a function": FS + own("fs.readFileSync", "Function"),
  "a system error": FS + own(caught('fs.readFileSync("absent")'), "Error"),
  "a message's data": `const { port1, port2 } = new MessageChannel(); port1.postMessage(new Set([1]));
    ${own("await new Promise((r) => (port2.onmessage = (e) => r(e.data)))", "Set")} port1.close();`,
  "a coded error": `const e = ${caught("Buffer.alloc(-1)")};
    assert.ok(e instanceof RangeError && e instanceof Error && !(e instanceof TypeError));
    assert.equal(e.constructor, RangeError);`,
  "a DOMException": `const e = ${caught("structuredClone(() => {})")}; assert.ok(e instanceof Error && e instanceof DOMException);`,
  "an AssertionError": `const e = ${caught("assert.fail()")}; assert.ok(e instanceof Error && e instanceof assert.AssertionError);`,
  "a Buffer": `const b = Buffer.from("ab"); assert.ok(b instanceof Uint8Array && b.buffer instanceof ArrayBuffer);
    assert.equal(Object.getPrototypeOf(Buffer.prototype), Uint8Array.prototype);
    assert.deepEqual(new Uint8Array(b), Uint8Array.of(97, 98)); assert.ok(Buffer.isBuffer(b.subarray(1)));
    assert.notDeepEqual(b, Uint8Array.of(97, 98));`,
  "deep equality": `const make = () => ({ a: [new Date(0), /a/g, new Set([[1]]), new Map([[{}, []]]), new Int16Array(2), new RangeError("a"), Object(1)] });
    assert.deepEqual(structuredClone(make()), make()); assert.deepEqual(make(), structuredClone(make()));
    assert.ok(util.isDeepStrictEqual([structuredClone(make())], [make()]));`,
  "cyclic values": "const a = { list: [] }; a.list.push(a); assert.deepEqual(structuredClone(a), a);",
  "frozen values": `import { builtinModules } from "node:module";
    assert.deepEqual({ a: Object.freeze(structuredClone([1])) }, { a: [1] });
    assert.deepEqual(builtinModules, [...builtinModules]);`,
  "loose equality": 'import loose from "node:assert"; loose.deepEqual(structuredClone([1]), ["1"]);',
  "named assertions": `import { deepStrictEqual, strict } from "node:assert";
    deepStrictEqual(structuredClone([]), []); assert.equal(strict.deepEqual, deepStrictEqual);`,
  "throws with a class": 'assert.throws(() => new URL("x"), TypeError); assert.throws(() => null.a, TypeError);',
  "throws with an object": `assert.throws(() => { throw Object.assign(new Error("a"), { list: structuredClone([1]) }); }, { list: [1] });
    assert.throws(() => { throw new TypeError("a"); }, new TypeError("a"));`,
  "throws with the wrong class": `class A extends Error {}
    assert.throws(() => assert.throws(() => { throw new Error(); }, A), { code: "ERR_ASSERTION", message: /instance of "A"/ });`,
  rejects: `${FS} await assert.rejects(fs.promises.readFile("absent"), Error);
    await assert.rejects(async () => { throw { list: structuredClone([1]) }; }, { list: [1] });
    assert.ok(assert.doesNotReject(async () => {}) instanceof Promise);`,
  "an error as a message": 'const e = new Error("own"); assert.throws(() => assert.ok(false, e), (x) => x === e);',
  "an error event": `import { EventEmitter } from "node:events";
    const e = new Error(); assert.throws(() => new EventEmitter().emit("error", e), (x) => x === e);`,
  subclasses: `import { EventEmitter, once } from "node:events"; import { Readable } from "node:stream";
    class A extends EventEmitter {} class B extends URL {} class C extends Array {} class D extends EventTarget {}
    const a = new A(); assert.ok(a instanceof A && a instanceof EventEmitter && a instanceof Object);
    assert.ok(new B("http://a") instanceof URL && !(new URL("http://a") instanceof B) && new D() instanceof Object);
    assert.ok(!(structuredClone([]) instanceof C) && !(new A() instanceof Array));
    setImmediate(() => a.emit("x", 1)); assert.deepEqual(await once(a, "x"), [1]);
    assert.deepEqual(await Readable.from([[1]]).toArray(), [[1]]);`,
  "a null prototype": `import { parse } from "node:querystring";
    assert.ok(!(parse("a=1") instanceof Object)); assert.notDeepEqual(parse("a=1"), { a: "1" });`,
  "the methods of a plain object": `const v = structuredClone({});
    assert.ok(v.valueOf === Object.prototype.valueOf && v.toString === Object.prototype.toString);`,
  "a dispatcher for fetch": `import { createServer } from "node:http"; import { once } from "node:events";
    const server = createServer((_, response) => response.end()).listen(0, "127.0.0.1").unref(); await once(server, "listening");
    globalThis[Symbol.for("undici.globalDispatcher.1")] = globalThis[Symbol.for("undici.globalDispatcher.2")] = { dispatch() { throw new Error("mocked"); } };
    await assert.rejects(fetch("http://127.0.0.1:" + server.address().port), (e) => e.cause.message === "mocked");`,
  "a polyfill": `${FS} Array.prototype.second = function () { return this[1]; }; assert.equal(structuredClone([1, 2]).second(), 2);`,
  "arguments to built-ins": `import { createHash } from "node:crypto"; import { gzipSync, gunzipSync } from "node:zlib";
    createHash("md5").update(new Uint8Array(1)).digest(); assert.equal(gunzipSync(gzipSync(new ArrayBuffer(2))).length, 2);
    assert.equal(await new Response(new Uint8Array([97])).text(), "a");
    assert.equal(new Headers([["a", "b"]]).get("a"), new Headers({ a: "b" }).get("a"));
    assert.ok((await crypto.subtle.digest("SHA-1", new ArrayBuffer(1))) instanceof ArrayBuffer);`,
  "clones of WebAssembly's objects": `const memory = new WebAssembly.Memory({ initial: 1, maximum: 2, shared: true });
    const module = new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0));
    for (const value of [memory, module, memory.buffer]) {
      const copy = structuredClone(value); assert.ok(copy instanceof value.constructor);
      assert.ok(copy.constructor === value.constructor && Object.getPrototypeOf(copy) === Object.getPrototypeOf(value));
    }`,
  "a file's time as an instant": `import { statSync } from "node:fs"; const { mtimeInstant } = statSync(".");
    console.log(globalThis.Temporal && mtimeInstant instanceof Temporal.Instant);`,
  "web streams": `const source = new ReadableStream({ start(c) { c.enqueue("a"); c.close(); } });
    for await (const chunk of source.pipeThrough(new TextEncoderStream())) assert.deepEqual(chunk, Uint8Array.of(97));`,
  "promises of both kinds": `import { setTimeout as wait } from "node:timers/promises";
    const p = wait(1, "a"); assert.equal(Promise.resolve(p), p);
    assert.equal(await util.promisify(setTimeout)(1, "b"), "b"); assert.deepEqual(await Promise.all([p]), ["a"]);`,
  "async context": `import { AsyncLocalStorage } from "node:async_hooks";
    const store = new AsyncLocalStorage(); await store.run(1, async () => { await null; assert.equal(store.getStore(), 1); });`,
  printing: `class A { x = 1 } console.log(structuredClone({ a: [1], m: new Map([[1, 2]]) }), new A(), Promise.resolve(1), Buffer.from("a"));
    console.log(new URLSearchParams("a=1"), new TextEncoder().encode("a"), [util.parseArgs({ args: [] })], "%s", new Date(0));
    console.group("g"); console.count(); console.table([{ a: 1 }]); console.groupEnd(); process.stdout.write("61", "hex");`,
  globals: `assert.equal(global, globalThis); assert.equal(String(globalThis), "[object global]");
    assert.equal(typeof Symbol.dispose, "symbol"); assert.equal(typeof require, "undefined"); assert.equal(this, undefined);
    globalThis.fetch = 1; assert.equal(fetch, 1); console.log(Object.keys(globalThis).sort().join());`,
  "one process and one console": `import p, { env } from "node:process"; import c from "node:console";
    assert.ok(p === process && env === process.env && c === console && process.getBuiltinModule("util") === util);
    assert.deepEqual(process.argv.slice(2), []);`,
  "this context": `import vm from "node:vm"; globalThis.a = 1; assert.equal(vm.runInThisContext("a"), 1);
    assert.ok(!(vm.runInNewContext("[]") instanceof Array));`,
};

export const failing = {
  "an instance is no plain object": "class A { x = 1 } assert.deepEqual(structuredClone(new A()), new A());",
  "equal values are not unequal": "assert.notDeepEqual(structuredClone([1]), [1]);",
  "a number is no string": 'assert.deepEqual(structuredClone([1]), ["1"]);',
  "typed arrays of two kinds": 'assert.deepEqual(new TextEncoder().encode("a"), Int8Array.of(97));',
  "another class of error": 'assert.throws(() => new URL("x"), RangeError);',
  "a subclass of the error": 'class A extends TypeError {} assert.throws(() => new URL("x"), A);',
  "an array from a third realm": 'import vm from "node:vm"; assert.deepEqual(vm.runInNewContext("[]"), []);',
  "an unexpected error": 'assert.doesNotThrow(() => new URL("x"), TypeError);',
};
