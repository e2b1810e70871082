// A guard against accidents, not against code that means to get past it.
import type { Socket as Datagrams } from "node:dgram";
import type { Socket } from "node:net";
import { intercept } from "../isolation/intercept.ts";
import type { Network } from "../../protocol/job.ts";
import { builtin } from "../node.ts";
import { mayReach } from "../../protocol/addresses.ts";

const CODE = "ERR_NETWORK_REFUSED";

let policy: Network = "all";
let refused = false;

export function setNetwork(network: Network): void {
  policy = network;
  refused = false;
}

/** Whether the job has been refused anything, which it may have caught and told as another error. */
export const wasRefused = (): boolean => refused;

function refusal(host: string): Error {
  refused = true;
  const limit = policy === "none" ? "no host" : "only this machine";
  const cure = "Give the example the `network` attribute to allow it, or `no_run` to check it without running it.";
  return Object.assign(new Error(`Refused to reach ${host}: examples may reach ${limit}. ${cure}`), { code: CODE });
}

/** Fails a call in the way that its kind fails: through its callback if it has one. */
function deliver(error: Error, args: unknown[], otherwise: () => unknown): unknown {
  const callback = args.at(-1);
  return typeof callback === "function" ? process.nextTick(callback, error) : otherwise();
}

/** `fetch`, WebSocket, `http`, `http2` and `tls` all connect through here. */
function guardSockets(): void {
  intercept(builtin("node:net").Socket.prototype, ["connect"], (call, args, self) => {
    const [first, second] = (Array.isArray(args[0]) ? args[0] : args) as unknown[];
    const isPath = typeof first === "string" && Number.isNaN(Number(first));
    const options = typeof first === "object" ? first : isPath ? { path: first } : { host: second };
    const { path, host: given } = (options ?? {}) as { path?: unknown; host?: unknown };
    const host = typeof given === "string" && given ? given : "localhost";
    if (path || mayReach(policy, host)) return call();
    const socket = Object.assign(self as Socket, { connecting: true });
    process.nextTick((error: Error) => socket.destroy(error), refusal(host));
    return socket;
  });
}

function guardDatagrams(): void {
  intercept(builtin("node:dgram").Socket.prototype, ["send", "connect"], (call, args, self) => {
    const host = args.slice(1).findLast((arg) => typeof arg === "string" && Number.isNaN(Number(arg))) as
      string | undefined;
    if (mayReach(policy, host ?? "localhost")) return call();
    const error = refusal(host ?? "localhost");
    return deliver(error, args, () => process.nextTick(() => (self as Datagrams).emit("error", error)));
  });
}

function guardNames(): void {
  const { isIP } = builtin("node:net");
  const dns = builtin("node:dns");
  // The system's name server may be on loopback, but it passes each question on.
  const systemServers = dns.getServers().join();
  for (const api of [dns, dns.promises]) {
    const fail = (host: string, args: unknown[]): unknown => {
      const error = refusal(host);
      return deliver(error, args, () => Promise.reject(error));
    };
    // A server looks up the address that it listens on, which sends nothing.
    const isQuiet = (host: unknown): boolean => policy === "all" || !host || mayReach("local", String(host));
    intercept(api, ["lookup"], (call, args) =>
      isQuiet(args[0]) || isIP(String(args[0])) ? call() : fail(String(args[0]), args),
    );
    intercept(api, ["lookupService"], (call, args) => (isQuiet(args[0]) ? call() : fail(String(args[0]), args)));

    const queries = Object.keys(api).filter((key) => /^(?:resolve|reverse)/.test(key));
    for (const holder of [api, api.Resolver.prototype]) {
      intercept(holder, queries, (call, args, self) => {
        const servers = (self instanceof api.Resolver ? self : api).getServers();
        const hosts = servers.map((server) => (isIP(server) ? server : server.replace(/:\d+$/, "")));
        const allowed =
          policy === "all" || (servers.join() !== systemServers && hosts.every((host) => mayReach(policy, host)));
        return allowed ? call() : fail(`the name server, for ${String(args[0])}`, args);
      });
    }
  }
}

/** `fetch` says only "fetch failed", and keeps the reason as a cause. */
function explainFetch(): void {
  intercept(globalThis, ["fetch"], (call) => {
    const response = call() as Promise<Response>;
    if (policy === "all") return response;
    const site = new TypeError("fetch failed");
    return response.catch((error: unknown) => {
      const cause = (error as { cause?: NodeJS.ErrnoException } | undefined)?.cause;
      if (cause?.code !== CODE) throw error;
      throw Object.assign(site, { message: `fetch failed. ${cause.message}`, cause });
    });
  });
}

/** Holds Node's network functions to the policy from here on. Call it once. */
export function guardNetwork(): void {
  guardSockets();
  guardDatagrams();
  guardNames();
  explainFetch();
}
