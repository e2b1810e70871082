import type { Socket as DatagramSocket } from "node:dgram";
import type { Socket } from "node:net";
import { mayReach } from "../../protocol/addresses.ts";
import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { RunningJob } from "../job/running-job.ts";
import { causesOf } from "../job/thrown-facts.ts";
import { failThroughCallback, refuseHost } from "./refusal.ts";

const DEFAULT_HOST = "localhost";

/** Whether an argument is a host or a path. A port may be given as a string too. */
const isName = (arg: unknown): arg is string => typeof arg === "string" && Number.isNaN(Number(arg));

/** Reads each form of the arguments of `Socket#connect`. `net.connect` passes its own on as one array. */
function connectOptions(args: unknown[]): { path?: unknown; host?: unknown } {
  const [first, second] = Array.isArray(args[0]) ? (args[0] as unknown[]) : args;
  if (typeof first === "object") return first ?? {};
  return isName(first) ? { path: first } : { host: second };
}

/** A monitor sees an error without handling it. A host with several addresses gives an error for each. */
function noteErrors(socket: NodeJS.EventEmitter, job: RunningJob): void {
  const { errorMonitor } = builtin("node:events");
  const note = (error: unknown): void => {
    for (const each of [error, ...causesOf(error)]) {
      const { message, code } = Object(each) as Partial<NodeJS.ErrnoException>;
      if (message && typeof code === "string") job.networkErrors.set(message, code);
    }
  };
  socket.once(errorMonitor, note);
  // A socket may connect again and again, and Node warns of listeners that pile up.
  socket.once("close", () => socket.off(errorMonitor, note));
}

/** `fetch`, WebSocket, `http`, `http2` and `tls` all connect through here. */
export function guardSockets(jobs: JobHolder<RunningJob>): void {
  intercept(builtin("node:net").Socket.prototype, ["connect"], (call, args, self) => {
    const job = jobs.current;
    const { path, host: givenHost } = connectOptions(args);
    const host = typeof givenHost === "string" && givenHost ? givenHost : DEFAULT_HOST;
    if (path || mayReach(job.options.network, host)) {
      noteErrors(self as Socket, job);
      return call();
    }
    const socket = Object.assign(self as Socket, { connecting: true });
    const error = refuseHost(job, host);
    // A socket takes a turn of the event loop to close. A job that fails by then must not seem to have left it open.
    socket.unref();
    process.nextTick(() => socket.destroy(error));
    return socket;
  });
}

export function guardDatagrams(jobs: JobHolder<RunningJob>): void {
  intercept(builtin("node:dgram").Socket.prototype, ["send", "connect"], (call, args, self) => {
    const job = jobs.current;
    // The first argument is a message or a port.
    const host = args.slice(1).findLast(isName) ?? DEFAULT_HOST;
    if (mayReach(job.options.network, host)) return call();
    const error = refuseHost(job, host);
    if (!failThroughCallback(error, args)) process.nextTick(() => (self as DatagramSocket).emit("error", error));
    return undefined;
  });
}
