import type { Readable, Writable } from "node:stream";
import { intercept } from "./isolation/intercept.ts";
import { builtin } from "./node.ts";
import { print } from "./wire.ts";

const { setImmediate } = globalThis;
const toBytes = Buffer.from.bind(Buffer) as (text: string, encoding: BufferEncoding) => Buffer;

export interface StdioOwner {
  /** Node would have exited by now, so nothing more is printed. */
  readonly ended: boolean;
  readStdin(): void;
}

let owner: StdioOwner;
let streams: Partial<Record<string, Readable | Writable>> = {};

function output(fd: number): Writable {
  const stream = new (builtin("node:stream").Writable)({
    decodeStrings: false,
    write(chunk: string | Buffer, encoding, done) {
      if (!owner.ended) print(typeof chunk === "string" ? toBytes(chunk, encoding) : chunk);
      done();
    },
  });
  return Object.assign(stream, { fd, _isStdio: true });
}

function input(): Readable {
  const stream = new (builtin("node:stream").Readable)({ read() {} });
  // A readline interface that is closed at once has asked for input, but does not wait for it.
  const check = (): void =>
    void setImmediate(() => (stream.readableFlowing || stream.listenerCount("readable") > 0) && owner.readStdin());
  stream.on("resume", check);
  // An async iterator and `on("readable")` come here, and never resume.
  intercept(stream, ["read"], (call) => (check(), call()));
  return Object.assign(stream, { fd: 0, ref: () => stream, unref: () => stream });
}

/** Both outputs go down one pipe, unbuffered, so that their order is kept. */
export function replaceStdio(): void {
  for (const [fd, name] of ["stdin", "stdout", "stderr"].entries()) {
    const get = (): Readable | Writable => (streams[name] ??= fd === 0 ? input() : output(fd));
    Object.defineProperty(process, name, { get, configurable: true, enumerable: true });
  }
  const fs = builtin("node:fs");
  intercept(fs, ["readFileSync", "readFile", "readSync", "read", "createReadStream"], (call, [file]) => {
    if (file === 0 || file === "/dev/stdin") owner.readStdin();
    return call();
  });
}

/** Gives the next job streams of its own. */
export function handStdioTo(next: StdioOwner): void {
  owner = next;
  streams = {};
}
