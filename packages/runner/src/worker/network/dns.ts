import { mayReach } from "../../protocol/addresses.ts";
import type { Network } from "../../protocol/job.ts";
import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { RunningJob } from "../job/running-job.ts";
import { failThroughCallback, refuseHost } from "./refusal.ts";

type DnsApi = typeof import("node:dns") | typeof import("node:dns/promises");

/** Fails a call of the callback API or of the promise API. */
function refuseCall(job: RunningJob, host: string, args: unknown[]): Promise<never> | undefined {
  const error = refuseHost(job, host);
  return failThroughCallback(error, args) ? undefined : Promise.reject(error);
}

/** Loopback may be looked up under every policy: a server does that to listen there, and it sends nothing. */
function mayLookUp(network: Network, host: unknown): boolean {
  const name = String(host);
  return network === "all" || !host || mayReach("local", name);
}

function guardLookups(api: DnsApi, jobs: JobHolder<RunningJob>): void {
  const { isIP } = builtin("node:net");
  intercept(api, ["lookup"], (call, args) => {
    const [host] = args;
    const isAllowed = mayLookUp(jobs.current.options.network, host) || isIP(String(host)) !== 0;
    return isAllowed ? call() : refuseCall(jobs.current, String(host), args);
  });
  intercept(api, ["lookupService"], (call, args) => {
    const [address] = args;
    return mayLookUp(jobs.current.options.network, address) ? call() : refuseCall(jobs.current, String(address), args);
  });
}

function guardQueries(api: DnsApi, jobs: JobHolder<RunningJob>, systemServers: string): void {
  const { isIP } = builtin("node:net");
  const withoutPort = (server: string): string => (isIP(server) ? server : server.replace(/:\d+$/, ""));

  function mayQuery(network: Network, servers: string[]): boolean {
    if (network === "all") return true;
    // The system's name server may be on loopback, but it passes each question on.
    if (servers.join() === systemServers) return false;
    return servers.every((server) => mayReach(network, withoutPort(server)));
  }

  const queries = Object.keys(api).filter((key) => /^(?:resolve|reverse)/.test(key));
  for (const owner of [api, api.Resolver.prototype]) {
    intercept(owner, queries, (call, args, self) => {
      const resolver = self instanceof api.Resolver ? self : api;
      if (mayQuery(jobs.current.options.network, resolver.getServers())) return call();
      return refuseCall(jobs.current, `the name server, for ${String(args[0])}`, args);
    });
  }
}

export function guardDns(jobs: JobHolder<RunningJob>): void {
  const dns = builtin("node:dns");
  const systemServers = dns.getServers().join();
  for (const api of [dns, dns.promises]) {
    guardLookups(api, jobs);
    guardQueries(api, jobs, systemServers);
  }
}
