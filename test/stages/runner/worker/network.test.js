// Node's network functions are replaced by mocks before the guard goes in front of them, so no call leaves the process.
import dgram from "node:dgram";
import dns from "node:dns";
import { EventEmitter, once } from "node:events";
import net from "node:net";
import test from "ava";
import { JobHolder } from "../../../../packages/runner/src/worker/base/job-holder.ts";
import { guardNetwork } from "../../../../packages/runner/src/worker/network/guard.ts";

const PASSED = "passed on to the mock";
const REFUSED = { code: "ERR_NETWORK_REFUSED" };
const SYSTEM_SERVERS = ["127.0.0.1"];
const mock = () => PASSED;
const mockSocket = () => Object.assign(new EventEmitter(), { destroy() {}, unref() {} });

net.Socket.prototype.connect = mock;
dgram.Socket.prototype.send = mock;
for (const api of [dns, dns.promises]) {
  Object.assign(api, { lookup: mock, lookupService: mock, resolve4: mock, getServers: () => SYSTEM_SERVERS });
  api.Resolver.prototype.resolve4 = mock;
}
globalThis.fetch = (cause) => Promise.reject(new TypeError("fetch failed", { cause }));

const jobs = new JobHolder();
guardNetwork(jobs);

function startJob(network) {
  jobs.current = { options: { network }, networkRefused: false, networkErrors: new Map() };
  return jobs.current;
}

test.serial("a socket's host is found in each form of the arguments", (t) => {
  const passes = (args) => net.Socket.prototype.connect.apply(mockSocket(), args) === PASSED;
  const local = [[1], ["1", "::1"], [{ port: 1 }], [[{ host: "127.0.0.1" }]], [null]];
  const paths = [["a.sock"], [{ path: "a.sock" }]];
  const remote = [[1, "mock.invalid"], [{ host: "mock.invalid" }], [[{ host: "mock.invalid" }]]];
  const all = [...local, ...paths, ...remote];
  startJob("all");
  t.deepEqual(all.filter(passes), all);
  startJob("local");
  t.deepEqual(all.filter(passes), [...local, ...paths]);
  startJob("none");
  t.deepEqual(all.filter(passes), paths);
});

test.serial("a refused datagram fails through its callback, or else as an event", async (t) => {
  const job = startJob("none");
  const socket = Object.assign(new EventEmitter(), { send: dgram.Socket.prototype.send });
  t.like(await new Promise((resolve) => socket.send("text", "1", resolve)), REFUSED);
  socket.send("text", 1, "127.0.0.1");
  const [error] = await once(socket, "error");
  t.regex(error.message, /^Refused to reach 127.0.0.1: examples may reach no host/);
  t.true(job.networkRefused);
});

test.serial("a look-up is refused only if it would be sent", async (t) => {
  const job = startJob("none");
  for (const host of ["", "localhost", "192.0.2.1"]) t.is(dns.lookup(host), PASSED);
  t.is(dns.lookupService("127.0.0.1", 1), PASSED);
  t.false(job.networkRefused);
  t.like(await new Promise((resolve) => dns.lookup("mock.invalid", resolve)), REFUSED);
  await t.throwsAsync(dns.promises.lookupService("192.0.2.1", 1), REFUSED);
});

test.serial("a query may go to a name server on loopback, but not to the system's", async (t) => {
  const resolver = Object.assign(new dns.promises.Resolver(), { getServers: () => ["127.0.0.1:5353", "::1"] });
  startJob("local");
  t.is(resolver.resolve4("mock.invalid"), PASSED);
  await t.throwsAsync(dns.promises.resolve4("mock.invalid"), { message: /the name server, for mock.invalid/ });
  startJob("all");
  t.is(dns.promises.resolve4("mock.invalid"), PASSED);
});

test.serial("fetch puts a refusal in its message, and leaves other failures alone", async (t) => {
  startJob("local");
  await t.throwsAsync(fetch({ ...REFUSED, message: "Refused." }), { message: "fetch failed. Refused." });
  await t.throwsAsync(fetch({ code: "ECONNRESET" }), { message: "fetch failed" });
});
