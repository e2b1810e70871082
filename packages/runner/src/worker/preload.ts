import { BEGIN, type PreloadSettings } from "../protocol/messages.ts";
import { liveAlone } from "./alone.ts";
import { JobChannel } from "./channel.ts";
import { toThrown } from "./thrown.ts";
import { send, setMarker } from "./wire.ts";

/** Runs a written program under whichever runtime this is. `load` imports it. */
export async function supervise(settings: PreloadSettings, load: () => Promise<unknown>): Promise<void> {
  setMarker(settings.marker);
  process.argv[1] = settings.path;
  Error.stackTraceLimit = 100;
  let begun = false;
  Object.defineProperty(globalThis, Symbol.for(BEGIN), { value: () => (begun = true) });

  if (!("Deno" in globalThis || "Bun" in globalThis)) {
    const life = liveAlone(settings.network, settings.channel);
    return load().then(
      () => void (life.evaluating = false),
      (error: unknown) => life.reject(error, begun ? undefined : 0),
    );
  }

  // Other runtimes end a program in their own ways, so they are only watched.
  const started = performance.now();
  const tell = (error: unknown): void => {
    const ending = { kind: "thrown", thrown: toThrown(error), ...(!begun && { loading: true }) } as const;
    send({ type: "end", ending, duration: performance.now() - started });
    process.exit(1);
  };
  for (const event of ["uncaughtException", "unhandledRejection"]) {
    process.on(event, (error) => process.listenerCount(event) === 1 && tell(error));
  }
  if (settings.channel) new JobChannel(globalThis, () => false).coverAll();
  send({ type: "start" });
  await load().catch(tell);
}
