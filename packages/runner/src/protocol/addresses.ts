import type { Network } from "./job.ts";

/** Brings every spelling of an address, such as `0x7f.1` or `0:0:0:0:0:0:0:1`, to the one that a URL would have. */
function normalise(host: string): string | undefined {
  const bare = host.replace(/^\[(.*)\]$/, "$1");
  if (/[/\\@?#\s]/.test(bare)) return undefined;
  const isIpv6 = bare.includes(":");
  // A URL cannot hold the zone of an IPv6 address, such as `%eth0`.
  const url = isIpv6 ? `http://[${bare.replace(/%.*/, "")}]` : `http://${bare}`;
  return URL.canParse(url) ? new URL(url).hostname : undefined;
}

const LOOPBACK = [
  /^(?:.+\.)?localhost\.?$/,
  /^127\.\d+\.\d+\.\d+$/,
  /^\[::ffff:7f[\da-f]{2}:[\da-f]{1,4}\]$/,
  // A server that listens on every interface gives the unspecified address as its own, and that leads to loopback.
  /^(?:0\.0\.0\.0|\[::1?\])$/,
];

/**
 * Whether a job under this policy may reach a host, judged by its name alone.
 *
 * @example
 * ```ts
 * import { mayReach } from "tskeptic/runner";
 *
 * assert.equal(mayReach("local", "::1"), true);
 * assert.equal(mayReach("local", "example.com"), false);
 * ```
 */
export function mayReach(network: Network, host: string): boolean {
  if (network !== "local") return network === "all";
  const normal = normalise(host);
  return normal !== undefined && LOOPBACK.some((pattern) => pattern.test(normal));
}
