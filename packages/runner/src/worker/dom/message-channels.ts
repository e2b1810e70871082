import { intercept } from "../base/intercept.ts";

// This is taken now, since a job may replace it.
const { setImmediate } = globalThis;

/** Keeps the event loop turning until it has polled once more, which is when a port gets its messages. */
function waitForDelivery(): void {
  setImmediate(() => setImmediate(() => undefined));
}

/**
 * Node stays alive while a port has a listener. Code for browsers, such as React's, opens a `MessageChannel` to
 * schedule its work and never closes it. So in a page only a message on its way keeps the job going. Returns a function
 * that closes the channels.
 */
export function letChannelsIdle(global: typeof globalThis): () => void {
  const ports: InstanceType<typeof MessageChannel>["port1"][] = [];
  global.MessageChannel = new Proxy(global.MessageChannel, {
    construct(target, args, newTarget) {
      const channel = Reflect.construct(target, args, newTarget) as InstanceType<typeof MessageChannel>;
      for (const port of [channel.port1, channel.port2]) {
        ports.push(port);
        // Node calls `ref` when a port gets its first listener, for which messages may be waiting.
        intercept(port, ["ref"], waitForDelivery);
        intercept(port, ["postMessage"], (call) => {
          waitForDelivery();
          return call();
        });
      }
      return channel;
    },
  });
  return () => {
    for (const port of ports) port.close();
  };
}
