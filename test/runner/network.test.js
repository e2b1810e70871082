// Only this file's own loopback servers are ever named: refusals are tested under `none`.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:http";
import test from "ava";
import { mayReach } from "tskeptic/runner";
import { MODES, setUp } from "./harness.js";

async function listen(t) {
  const seen = { count: 0 };
  const web = createServer((_, response) => response.setHeader("connection", "close").end("hi"));
  const udp = createSocket("udp4").on("message", () => seen.count++);
  web.on("connection", () => seen.count++);
  await Promise.all([once(web.listen(0, "127.0.0.1"), "listening"), once(udp.bind(0, "127.0.0.1"), "listening")]);
  t.teardown(() => (web.close(), udp.close()));
  return { seen, port: web.address().port, udpPort: udp.address().port };
}

const failure = (emitter) => `await new Promise((_, reject) => ${emitter}.on("error", reject));`;

const attempts = ({ port, udpPort }) => [
  `await fetch("http://127.0.0.1:${port}");`,
  `import net from "node:net"; ${failure(`net.connect(${port}, "127.0.0.1")`)}`,
  `import net from "node:net"; ${failure(`new net.Socket().connect(${port})`)}`,
  `import tls from "node:tls"; ${failure(`tls.connect(${port}, "127.0.0.1")`)}`,
  `import { get } from "node:http"; ${failure(`get("http://127.0.0.1:${port}")`)}`,
  `import { get } from "node:https"; ${failure(`get("https://127.0.0.1:${port}")`)}`,
  `import { connect } from "node:http2"; ${failure(`connect("http://127.0.0.1:${port}")`)}`,
  `import { createSocket } from "node:dgram"; createSocket("udp4").send("a", ${udpPort}, "127.0.0.1");`,
  `import { Resolver } from "node:dns/promises"; const r = new Resolver(); r.setServers(["127.0.0.1:${udpPort}"]); await r.resolve4("a.test");`,
];

test("none refuses every kind of connection, and names the cure", async (t) => {
  const servers = await listen(t);
  const { run } = setUp(t);
  for (const program of attempts(servers)) {
    const { ending } = await run(program, { network: "none" });
    t.regex(ending.thrown?.message ?? ending.kind, /`network`.*`no_run`/, program);
  }
  t.is(servers.seen.count, 0);
});

(globalThis.WebSocket ? test : test.skip)("a refused WebSocket is explained by a hint", async (t) => {
  const { port, seen } = await listen(t);
  const program = `await new Promise((_, reject) => (new WebSocket("ws://127.0.0.1:${port}").onerror = reject));`;
  t.regex((await setUp(t).run(program, { network: "none" })).hint, /`network`/);
  t.is(seen.count, 0);
});

for (const [mode, more] of Object.entries(MODES)) {
  test(`${mode}: each job has its own policy`, async (t) => {
    const { port } = await listen(t);
    const { run } = setUp(t, { threads: 1 });
    const program = `console.log(await (await fetch("http://127.0.0.1:${port}")).text());`;
    const outcomes = await Promise.all(["local", "none", "all"].map((network) => run(program, { ...more, network })));
    t.deepEqual(
      outcomes.map(({ output }) => output),
      ["hi\n", "", "hi\n"],
    );
    t.like(outcomes[1].ending.thrown, { name: "TypeError", frames: [{ line: 1, column: 26 }] });
  });
}

test("local means loopback, in any spelling", (t) => {
  const loopback = ["localhost", "LOCALHOST.", "a.localhost", "127.0.0.1", "127.9.9.9", "127.1", "0x7f.1", "0.0.0.0"];
  loopback.push("::1", "[::1]", "0:0:0:0:0:0:0:1", "::", "::ffff:127.0.0.1");
  const others = [
    "example.com",
    "localhost.example.com",
    "127.0.0.1.example.com",
    "notlocalhost",
    "192.0.2.1",
    "128.0.0.1",
  ];
  others.push("2001:db8::1", "::ffff:192.0.2.1", "fe80::1%eth0", "example.com/.localhost", "example.com@localhost", "");
  t.deepEqual(
    [...loopback, ...others].filter((host) => mayReach("local", host)),
    loopback,
  );
  t.deepEqual([mayReach("none", "localhost"), mayReach("all", "example.com")], [false, true]);
});

test("a refused connection leaves its worker fit for the next job, which may be allowed to connect", async (t) => {
  const { run } = setUp(t, { threads: 1 });
  const server = createServer((_, response) => response.end("reached"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close());
  const program = `const text = await fetch("http://127.0.0.1:${server.address().port}").then((r) => r.text(), () => "refused");
    console.log(text, process.pid);`;
  const outputs = [];
  for (const network of ["none", "none", "local"]) outputs.push((await run(program, { network })).output.split(/\s/));
  t.deepEqual(
    outputs.map(([text]) => text),
    ["refused", "refused", "reached"],
  );
  t.is(new Set(outputs.map(([, pid]) => pid)).size, 1);
});

test("a job that dies of a refused connection leaves its worker fit too", async (t) => {
  const { port } = await listen(t);
  const { run } = setUp(t, { threads: 1 });
  const program = `console.log(process.pid); await fetch("https://127.0.0.1:${port}");`;
  const first = await run(program, { network: "none" });
  const second = await run(program, { network: "none" });
  t.regex(first.ending.thrown.message, /Refused to reach/);
  t.is(second.output, first.output);
});
