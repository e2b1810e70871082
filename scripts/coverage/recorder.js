// Instrumented code imports this, in every process, thread and vm context.
//
// A statement is written to a shared file just before it first runs. Nothing waits for the process to end, because the
// pool ends its workers with SIGKILL. Nothing is read from the environment, because tests and the runner replace it.

const LENT_FS = Symbol.for("tskeptic.coverage.fs");

/** An example whose probe took `node:fs` would never be cached. So the worker lends it, on what its channel gives. */
function takeFs() {
  const lent = globalThis[Symbol.for("tskeptic.channel")]?.inspect[LENT_FS];
  if (lent) return lent();
  const fs = process.getBuiltinModule("node:fs");
  Reflect.defineProperty(process.getBuiltinModule("node:util").inspect, LENT_FS, { value: () => fs });
  return fs;
}

// These are taken now, since an example may replace them later.
const { closeSync, openSync, readFileSync, writeSync } = takeFs();

const HIT = Uint8Array.of(1);

/** The file as it was when this module first read it, with its own hits since. */
let hits;

export function recordHit(file, statement) {
  hits ??= readFileSync(file);
  if (hits[statement] === 1) return;
  hits[statement] = 1;
  const descriptor = openSync(file, "r+");
  writeSync(descriptor, HIT, 0, 1, statement);
  closeSync(descriptor);
}
