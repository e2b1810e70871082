import type { Readable, Writable } from "node:stream";
import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { RunningJob } from "./running-job.ts";

// These are taken now, since a job may replace them.
const { setImmediate } = globalThis;
const toBytes = Buffer.from.bind(Buffer) as (text: string, encoding: BufferEncoding) => Buffer;

const FILE_READERS = ["readFileSync", "readFile", "readSync", "read", "createReadStream"];

/** It writes for whichever job is current, because Node's own console keeps the first stream that it is given. */
function createOutput(jobs: JobHolder<RunningJob>, fd: number): Writable {
  const stream = new (builtin("node:stream").Writable)({
    decodeStrings: false,
    write(chunk: string | Buffer, encoding, done) {
      const { ended, outbox } = jobs.current;
      if (!ended) outbox.print(typeof chunk === "string" ? toBytes(chunk, encoding) : chunk);
      done();
    },
  });
  return Object.assign(stream, { fd, _isStdio: true });
}

function createInput(jobs: JobHolder<RunningJob>): Readable {
  const stream = new (builtin("node:stream").Readable)({ read() {} });
  // The check waits a turn, since a readline interface that is closed at once asks for input but does not wait for it.
  const checkSoon = (): void => {
    setImmediate(() => {
      if (stream.readableFlowing || stream.listenerCount("readable") > 0) jobs.current.onStdinRead();
    });
  };
  stream.on("resume", checkSoon);
  // An async iterator and `on("readable")` call `read`, and never resume the stream.
  intercept(stream, ["read"], (call) => {
    checkSoon();
    return call();
  });
  return Object.assign(stream, { fd: 0, ref: () => stream, unref: () => stream });
}

/**
 * Gives each job standard streams of its own. Both outputs go down one pipe, unbuffered, so that their order is kept.
 * A job that reads its input is ended. Call it once.
 */
export function replaceStdio(jobs: JobHolder<RunningJob>): void {
  for (const [fd, name] of (["stdin", "stdout", "stderr"] as const).entries()) {
    const get = (): Readable | Writable => {
      const { streams } = jobs.current;
      streams[name] ??= name === "stdin" ? createInput(jobs) : createOutput(jobs, fd);
      return streams[name];
    };
    Object.defineProperty(process, name, { get, configurable: true, enumerable: true });
  }
  intercept(builtin("node:fs"), FILE_READERS, (call, [file]) => {
    if (file === 0 || file === "/dev/stdin") jobs.current.onStdinRead();
    return call();
  });
}
