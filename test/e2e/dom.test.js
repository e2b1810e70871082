import { once } from "node:events";
import { createServer } from "node:http";
import test from "ava";
import { browserProject, diagnoses, pageOf } from "../support/browser.js";

/** Each worker takes a second or two to load a DOM, so the libraries here have only one. */
const domProject = (t, { settings, ...rest }) =>
  browserProject(t, { ...rest, settings: { testThreads: 1, ...settings } });

/** A server on the loopback address that counts its requests. */
async function startServer(t) {
  const served = { requests: 0 };
  const server = createServer((_request, response) => {
    served.requests++;
    response.writeHead(200, { "access-control-allow-origin": "*", connection: "close" }).end("pong");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close());
  return Object.assign(served, { url: `http://127.0.0.1:${server.address().port}/` });
}

for (const environment of ["happy-dom", "jsdom"]) {
  const withDom = (t, ...examples) =>
    domProject(t, {
      packages: [environment],
      settings: { environment },
      files: { "README.md": pageOf(...examples) },
    });

  test.serial(`${environment}: each example has a fresh window`, async (t) => {
    const leavesTraces = `document.body.innerHTML; // => ""
localStorage.getItem("seen"); // => null
"marked" in document.body; // => false
document.body.innerHTML = "<p>hi</p>";
localStorage.setItem("seen", "yes");`;
    const patches = `${leavesTraces}\nObject.assign(HTMLElement.prototype, { marked: true });`;
    const library = withDom(t, leavesTraces, patches, leavesTraces, [leavesTraces, "ts standalone"]);
    t.deepEqual(await diagnoses(library), Array(4).fill("passed"));
  });

  test.serial(`${environment}: the global object acts as the window`, async (t) => {
    const library = withDom(
      t,
      `const heard: string[] = [];
const controller = new AbortController();
addEventListener("ping", (event) => heard.push(event.type), { signal: controller.signal });
window.onclick = () => heard.push("click");
window.dispatchEvent(new CustomEvent("ping"));
controller.abort();
window.dispatchEvent(new CustomEvent("ping"));
document.body.click();
heard; // => ["ping", "click"]
Object.is(document.defaultView, globalThis); // => true
import.meta.env.SSR; // => false
await new Promise(requestAnimationFrame);
assert.deepStrictEqual(document.body.getAttributeNames(), []);`,
      'document.body.addEventListener("click", () => {\n  throw new Error("in a listener");\n});\ndocument.body.click();',
    );
    t.deepEqual(await diagnoses(library), ["passed", "mistake: Error: in a listener"]);
  });

  test.serial(`${environment}: an error in a listener fails the example, whatever the target`, async (t) => {
    const { url } = await startServer(t);
    const ping = (target) =>
      `const target = ${target};\ntarget.addEventListener("ping", fail);\ntarget.dispatchEvent(new Event("ping"));`;
    const request = `const request = new XMLHttpRequest();\nrequest.open("GET", "${url}");`;
    const uses = [
      ping("new EventTarget()"),
      ping("new (class extends EventTarget {})()"),
      ping('new DOMParser().parseFromString("<p></p>", "text/html").body'),
      ping('new (document.body.appendChild(document.createElement("iframe")).contentWindow.EventTarget)()'),
      `try {\n${ping("document.body")}\n} catch {}`,
      `addEventListener("error", fail);\n${ping("new EventTarget()")}`,
      ping("new EventTarget()").replace("fail", "{ handleEvent: fail }"),
      'const reader = new FileReader();\nreader.onload = fail;\nreader.readAsText(new Blob(["a"]));',
      'const stop = new AbortController();\nstop.signal.addEventListener("abort", fail);\nstop.abort();',
      `${request}\nrequest.onload = fail;\nrequest.send();`,
      `${request}\nrequest.addEventListener("readystatechange", fail);\nrequest.send();`,
      "const { port1, port2 } = new MessageChannel();\nport1.onmessage = fail;\nport2.postMessage(1);",
      'addEventListener("message", fail);\npostMessage(1, "*");',
      'new MutationObserver(fail).observe(document.body, { childList: true });\ndocument.body.append("a");',
      'document.addEventListener("DOMContentLoaded", fail);',
      "window.onload = fail;",
    ];
    const examples = ["function", "async function"].flatMap((kind) =>
      uses.map((use) => [`${kind} fail() {\n  throw new Error("heard");\n}\n${use}`, "js"]),
    );
    const found = await diagnoses(withDom(t, ...examples));
    t.is(found.length, examples.length);
    for (const [index, [code]] of examples.entries()) t.is(found[index], "mistake: Error: heard", code);
  });

  test.serial(`${environment}: a listener can be removed, and its error handled, as in a browser`, async (t) => {
    const code = `const heard: string[] = [];
const fail = () => {
  throw new Error("handled");
};
addEventListener("error", (event) => {
  heard.push(event.message);
  event.preventDefault();
});
const target = new EventTarget();
target.addEventListener("ping", fail);
target.addEventListener("ping", fail);
target.addEventListener("ping", () => heard.push("next"));
target.dispatchEvent(new Event("ping"));
target.removeEventListener("ping", fail);
target.dispatchEvent(new Event("ping"));
heard; // => ["handled", "next", "next"]`;
    t.deepEqual(await diagnoses(withDom(t, code, code)), ["passed", "passed"]);
  });

  test.serial(`${environment}: the page loads after the example's code, however long a preload takes`, async (t) => {
    const code = `const log = (name) => () => console.log(name, document.readyState);
document.onreadystatechange = log("change");
document.addEventListener("DOMContentLoaded", () => queueMicrotask(log("document")));
for (const type of ["DOMContentLoaded", "load", "pageshow"]) addEventListener(type, () => queueMicrotask(log(type)));
window.onload = log("onload");
setTimeout(log("timer"));
log("script")();`;
    const waits = `${code}\nawait new Promise((resolve) => addEventListener("load", resolve));`;
    const files = {
      "README.md": pageOf([code, "js"], [code, "cjs"], [code, "js standalone"], [waits, "js"]),
      "slow.js": "await new Promise((resolve) => setTimeout(resolve, 20));",
    };
    const expected = `script loading
change interactive
document interactive
DOMContentLoaded interactive
change complete
onload complete
load complete
pageshow complete
timer complete
`;
    for (const preload of [[], ["./slow.js"]]) {
      const library = domProject(t, { packages: [environment], settings: { environment, preload }, files });
      const { examples } = await library.report();
      t.like(examples, Array(4).fill({ status: "passed", output: expected }));
    }
  });

  test.serial(`${environment}: an example that throws does not cost its worker`, async (t) => {
    const throws = 'console.log(process.pid);\nthrow new Error("no");';
    const { examples } = await withDom(t, throws, throws).report();
    t.regex(examples[0].output, /^\d+\n$/);
    t.is(examples[1].output, examples[0].output);
  });

  test.serial(`${environment}: the listeners of an example that throws do not reach the next`, async (t) => {
    const throws = 'addEventListener("load", () => {\n  throw new Error("late");\n});\nthrow new Error("no");';
    const library = withDom(t, throws, "await new Promise((resolve) => setTimeout(resolve, 20));");
    t.deepEqual(await diagnoses(library), ["mistake: Error: no", "passed"]);
  });

  test.serial(`${environment}: frames come after a pause, as on a screen, and can be cancelled`, async (t) => {
    const code = `const order: string[] = [];
cancelAnimationFrame(requestAnimationFrame(() => order.push("cancelled")));
const frame = new Promise((resolve) => requestAnimationFrame((time) => resolve(order.push(typeof time))));
setTimeout(() => order.push("timer"));
await frame;
order; // => ["timer", "number"]`;
    t.deepEqual(await diagnoses(withDom(t, code)), ["passed"]);
  });

  test.serial(`${environment}: requests and object URLs take the window's blobs and forms`, async (t) => {
    const code = `const blob = new Blob(["hi"], { type: "text/plain" });
URL.createObjectURL(blob).startsWith("blob:"); // => true
await new Response(blob).text(); // => "hi"
const body = new FormData();
body.append("note", new File(["hello"], "a.txt"));
const request = new Request("http://page.invalid/", { method: "POST", body });
request instanceof Request; // => true
/filename="a.txt"[^]*hello/.test(await request.text()); // => true`;
    const library = withDom(t, code, code, [code, "ts standalone"]);
    t.deepEqual(await diagnoses(library), Array(3).fill("passed"));
  });

  test.serial(`${environment}: an event takes and gives the global object as its window`, async (t) => {
    const code = `const seen = [];
addEventListener("ping", (event) => seen.push(event.target, event.currentTarget));
dispatchEvent(new Event("ping"));
const click = new MouseEvent("click", { view: window, button: 1 });
seen.push(click.view, new MouseEvent("click", click).view);
seen.map((each) => each === window); // => [true, true, true, true]
[click.button, click.constructor === MouseEvent, click instanceof UIEvent]; // => [1, true, true]
[window instanceof Window, window instanceof EventTarget, window instanceof Node]; // => [true, true, false]
assert.throws(() => structuredClone(() => {}), DOMException);`;
    t.deepEqual(await diagnoses(withDom(t, [code, "js"], [code, "js"])), ["passed", "passed"]);
  });

  test.serial(`${environment}: a channel keeps an example going only while it carries messages`, async (t) => {
    const relay = `const { port1, port2 } = new MessageChannel();
port2.postMessage(1);
await new Promise((resolve) => setTimeout(resolve, 30));
port1.onmessage = ({ data }) => (data < 50 ? port2.postMessage(data + 1) : last());`;
    const library = withDom(
      t,
      ["new MessageChannel().port1.onmessage = () => {};", "js timeout=20000"],
      [`const last = () => { throw new Error("the last message"); };\n${relay}`, "js"],
      [`const last = () => { throw new Error("the last message"); };\n${relay}`, "js standalone"],
    );
    const thrown = "mistake: Error: the last message";
    t.deepEqual(await diagnoses(library), ["passed", thrown, thrown]);
  });

  test.serial(`${environment}: the network guard holds`, async (t) => {
    const server = await startServer(t);
    const open = (isAsync) =>
      `const request = new XMLHttpRequest();\nrequest.open("GET", "${server.url}", ${isAsync});`;
    const library = withDom(
      t,
      `await (await fetch("${server.url}")).text(); // => "pong"`,
      `${open(true)}\nawait new Promise((resolve, reject) => {\n  request.onload = resolve;\n  request.onerror = reject;\n  request.send();\n});`,
      `${open(false)}\nrequest.send();\nrequest.responseText; // => "pong"`,
    );
    const { summary } = await library.report(["--network", "none"]);
    t.deepEqual([summary.failed, server.requests], [3, 0]);
    t.deepEqual(await diagnoses(library), Array(3).fill("passed"));
    t.is(server.requests, 3);
  });

  test.serial(`${environment}: the dom attribute gives one example a DOM`, async (t) => {
    const code = 'document.createElement("p").tagName; // => "P"';
    const files = { "README.md": pageOf([code, "ts dom"], code, ['typeof window; // => "undefined"', "js"]) };
    const library = domProject(t, { packages: [environment], files });
    t.deepEqual(await diagnoses(library), ["passed", "environment: dom document", "passed"]);
  });
}

test.serial("jsdom: what Node's globals give is of the window's classes", async (t) => {
  const code = `const stop = new AbortController();
let heard;
stop.signal.addEventListener("abort", (event) => (heard = event));
stop.abort();
[stop.signal.reason instanceof DOMException, heard instanceof Event]; // => [true, true]
[stop.signal instanceof EventTarget, stop.signal instanceof Node, heard instanceof UIEvent]; // => [true, false, false]
const old = document.createEvent("UIEvent");
old.initUIEvent("old", true, true, window, 0);
document.addEventListener("old", (event) => (heard = event.composedPath()));
document.dispatchEvent(old);
heard.at(-1) === window; // => true

const blob = await new Response("hi", { headers: { "content-type": "text/plain" } }).blob();
[blob instanceof Blob, blob instanceof File, await blob.text()]; // => [true, false, "hi"]
const reader = new FileReader();
reader.readAsDataURL(blob);
await new Promise((resolve) => (reader.onload = resolve));
reader.result; // => "data:text/plain;base64,aGk="
const sent = new FormData();
sent.append("note", blob, "a.txt");
sent.append("text", "b");
const form = await new Response(sent).formData();
[form instanceof FormData, form.get("note") instanceof File]; // => [true, true]
[form.get("note").name, await form.get("note").text(), form.get("text")]; // => ["a.txt", "hi", "b"]`;
  const files = { "README.md": pageOf([code, "js"], [code, "js"], [code, "js standalone"]) };
  const library = domProject(t, { packages: ["jsdom"], settings: { environment: "jsdom" }, files });
  t.deepEqual(await diagnoses(library), Array(3).fill("passed"));
});

test("a DOM that is not installed is named", async (t) => {
  const library = domProject(t, { files: { "README.md": pageOf(["document.title;", "ts dom"], "double(1);") } });
  t.deepEqual(await diagnoses(library), ["environment: dependency happy-dom", "passed"]);
  const { code, stderr } = await library.run(["--environment", "jsdom"]);
  t.is(code, 2);
  t.regex(stderr, /npm install --save-dev jsdom/);
});

test("an example that expects elements on its page is no mistake, unless it makes them itself", async (t) => {
  const use = 'const box = document.getElementById("box") as HTMLElement;\nbox.click();';
  const files = { "README.md": pageOf(use, `document.body.innerHTML = '<p id="bocks"></p>';\n${use}`) };
  const library = domProject(t, { packages: ["happy-dom"], settings: { environment: "happy-dom" }, files });
  const mistake = "mistake: TypeError: Cannot read properties of null (reading 'click')";
  t.deepEqual(await diagnoses(library), ["environment: page", mistake]);
});

test("an example that hands a missing element to the DOM needs a page too", async (t) => {
  const files = { "README.md": pageOf(['getComputedStyle(document.querySelector("#box"));', "js"]) };
  const library = domProject(t, { packages: ["jsdom"], settings: { environment: "jsdom" }, files });
  t.deepEqual(await diagnoses(library), ["environment: page"]);
});

const HAPPY_DOM = { packages: ["happy-dom"], settings: { environment: "happy-dom" } };

test("an API that the DOM lacks is named, and a stub cures it", async (t) => {
  const page = pageOf(
    'new Worker("a.js");',
    "navigator.getGamepads();",
    "navigator.geolocation.watchPosition(() => {});",
    'await new Promise((_, reject) => {\n  const script = Object.assign(document.createElement("script"), { src: "/a.js", onerror: reject });\n  document.head.append(script);\n});',
    ["document.querySelektor();", "js"],
    "let changes: Observable<number>;",
    'throw new Error("Not supported");',
    'throw new Error("Negative sides are not supported");',
  );
  const library = domProject(t, { ...HAPPY_DOM, files: { "README.md": page } });
  t.deepEqual(await diagnoses(library), [
    "environment: browser Worker",
    "environment: browser navigator.getGamepads",
    "environment: browser watchPosition",
    "environment: browser <script>",
    "mistake: TypeError: document.querySelektor is not a function",
    "fragment: Cannot find name 'Observable'.",
    "environment: browser",
    "mistake: Error: Negative sides are not supported",
  ]);
  const settings = { ...HAPPY_DOM.settings, preload: ["./stubs.js"] };
  const files = { "README.md": pageOf('new Worker("a.js");'), "stubs.js": "globalThis.Worker = class {};" };
  t.deepEqual(await diagnoses(domProject(t, { ...HAPPY_DOM, settings, files })), ["passed"]);
});

test("timers that go on need a page that stays open, unless the example may be stuck", async (t) => {
  const ticks = "setInterval(() => {}, 10);";
  const briefly = (code, info = "ts dom") => [code, `${info} timeout=1500`];
  const page = pageOf(
    briefly(ticks),
    briefly("requestAnimationFrame(function next() {\n  requestAnimationFrame(next);\n});"),
    briefly('new BroadcastChannel("tabs");'),
    briefly(`${ticks}\ndouble(1); // => 3`),
    briefly(`${ticks}\nawait new Promise(() => {});`),
    briefly(ticks, "ts"),
  );
  const library = browserProject(t, { packages: ["happy-dom"], files: { "README.md": page } });
  const timedOut = "mistake: timed out after 1500 ms; still open: a timer or an interval";
  t.deepEqual(await diagnoses(library), [
    "environment: open-page",
    "environment: open-page",
    "environment: open-page",
    "mistake: The stated value is 3, but the actual one is 2.",
    timedOut,
    timedOut,
  ]);
});

test("a throw after Vue's warning about `inject` is for want of a component", async (t) => {
  const use = 'import { inject } from "vue";\ninject<{ path: string }>("route")!.path;';
  const files = { "README.md": pageOf(use, `${use.replace("!.path", "")}\narea(square(-1));`) };
  t.deepEqual(await diagnoses(domProject(t, { packages: ["vue"], files })), [
    "fragment: TypeError: Cannot read properties of undefined (reading 'path')",
    "mistake: RangeError: A width cannot be negative",
  ]);
});

test("JSX runs with the runtime that the tsconfig names", async (t) => {
  const code =
    'import { render } from "preact";\nrender(<b>{double(2)}</b>, document.body);\ndocument.body.innerHTML; // => "<b>4</b>"';
  const library = domProject(t, {
    packages: ["preact", "happy-dom"],
    options: { jsx: "preserve", jsxImportSource: "preact" },
    files: { "README.md": pageOf([code, "tsx dom"]) },
  });
  t.deepEqual(await diagnoses(library), ["passed"]);
});

test("JSX elements one below another are alternatives, and each is checked", async (t) => {
  const both = (second, info) => [`// Plain\n<b>{double(1)}</b>\n\n// Or:\n<i>\n  {double(${second})}\n</i>`, info];
  const library = domProject(t, {
    packages: ["preact"],
    options: { jsx: "preserve", jsxImportSource: "preact" },
    files: { "README.md": pageOf(both("2", "tsx"), both("2", "jsx"), both("2", "js"), both('"2"', "tsx")) },
  });
  const { examples } = await library.report();
  t.deepEqual(
    examples.map(({ diagnosis, problems }) => (diagnosis === "mistake" ? problems[0].code : diagnosis)),
    ["fragment", "fragment", "fragment", "TS2345"],
  );
});
