import { fileURLToPath } from "node:url";

// The worker is bundled as CommonJS, and leaves its own file's frames out of a stack.
globalThis.__filename = fileURLToPath(new URL("bundle.cjs", import.meta.url));

/** An Outbox that keeps what it is given, and returns from `quit`. */
export function fakeOutbox() {
  const queued = [];
  const outbox = {
    sent: [],
    quits: 0,
    queue: (report) => queued.push(report),
    flush: () => outbox.sent.push(...queued.splice(0)),
    send(report) {
      outbox.queue(report);
      outbox.flush();
    },
    quit() {
      outbox.flush();
      outbox.quits++;
    },
  };
  return outbox;
}
