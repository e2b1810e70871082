// Runs inside an example's context. Instrumented code calls it to report what the example's comments state.
import type { Observation, ValueReport } from "../../model/observation.ts";
import { createBackground, type Background, type BorrowAsyncHooks } from "./background.ts";
import { equalityOf } from "./equality.ts";
import { inspect } from "./node-util.ts";
import { classNameOf, inspectWithoutStacks, ownTextOf, snapshot } from "./snapshot.ts";

/** What a form asks to know of a value, besides its snapshot. See `ValueRequest`. */
interface Extras {
  depth?: number;
  asText?: boolean;
  view?: (value: unknown, tools: typeof VIEW_TOOLS) => unknown;
}

const VIEW_TOOLS = { equalityOf, show: (value: unknown) => inspectWithoutStacks(value, 6) };

export interface ProbeChannel {
  send(data: Observation): void;
  undefinedNameOf?(thrown: unknown): string | undefined;
  borrowAsyncHooks?: BorrowAsyncHooks;
  toThrown?(thrown: unknown): unknown;
}

/** What instrumented code calls. `leave` and `value` give back the value that they wrap. */
interface Probe {
  background(): Background;
  watchEarlierOutput(): void;
  begin(): void;
  end(): void;
  enter(id: number): number;
  leave(id: number, value?: unknown): unknown;
  value(id: number, value: unknown, extras: Extras): unknown;
  threw(id: number, thrown: unknown): void;
  returned(id: number): void;
}

/** A statement in a hot loop is reported only this many times, or the example would run out of time. */
const MAX_REPORTS = 1000;

/** An example that `--persist` wrote to disk has no channel, and must still run. */
export function createProbe(channel: ProbeChannel | undefined): Probe {
  const counts: Record<string, number[]> = {};
  const isReported = (type: Observation["type"], id: number): boolean => {
    const byId = (counts[type] ??= []);
    const count = (byId[id] ?? 0) + 1;
    byId[id] = count;
    return count <= MAX_REPORTS;
  };
  let endEarlierCode: (() => void) | undefined;

  return {
    background: () => createBackground(channel?.borrowAsyncHooks),
    watchEarlierOutput() {
      if (channel) endEarlierCode = watchEarlierOutput(channel);
    },
    begin() {
      endEarlierCode?.();
      channel?.send({ type: "begin" });
    },
    end() {
      channel?.send({ type: "end" });
    },
    enter(id) {
      if (isReported("enter", id)) channel?.send({ type: "enter", id });
      return id;
    },
    leave(id, value) {
      if (isReported("leave", id)) channel?.send({ type: "leave", id });
      return value;
    },
    value(id, value, extras) {
      if (isReported("value", id)) channel?.send({ type: "value", id, ...reportOf(value, extras) });
      return value;
    },
    threw(id, thrown) {
      if (!channel || !isReported("threw", id)) return;
      const undefinedName = channel.undefinedNameOf?.(thrown);
      const facts = channel.toThrown?.(thrown);
      channel.send({ type: "threw", id, names: namesOf(thrown), text: describe(thrown), undefinedName, facts });
    },
    returned(id) {
      if (isReported("returned", id)) channel?.send({ type: "returned", id });
    },
  };
}

/** The error's own name, then those of its classes. */
function namesOf(thrown: unknown): string[] {
  const names = [(thrown as Partial<Error> | null | undefined)?.name];
  let prototype = Reflect.getPrototypeOf(Object(thrown) as object);
  while (prototype) {
    names.push(classNameOf(prototype));
    prototype = Reflect.getPrototypeOf(prototype);
  }
  return names.filter((name) => typeof name === "string");
}

function describe(thrown: unknown): string {
  const { name, message } = Object(thrown) as Partial<Error>;
  return typeof message === "string" ? `${String(name)}: ${message}` : inspect(thrown);
}

function reportOf(value: unknown, { depth, asText, view }: Extras): ValueReport {
  const report: ValueReport = { value: snapshot(value) };
  try {
    if (depth !== undefined) report.inspected = inspectWithoutStacks(value, depth);
    if (asText) report.ownText = ownTextOf(value);
    if (view) report.viewed = view(value, VIEW_TOOLS);
  } catch (thrown) {
    // These call the example's code, which may throw anything. The form rules on that, and the run goes on.
    report.failure = describe(thrown);
  }
  return report;
}

/** Reports each write that earlier code makes after the example's own has begun. Returns what marks that beginning. */
function watchEarlierOutput(channel: ProbeChannel): () => void {
  const { AsyncLocalStorage } = process.getBuiltinModule("node:async_hooks");
  const isEarlier = new AsyncLocalStorage<boolean>();
  isEarlier.enterWith(true);
  for (const stream of [process.stdout, process.stderr]) {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (...args: unknown[]) => {
      if (!isEarlier.getStore()) return write(...args);
      channel.send({ type: "earlier-write", edge: "start" });
      const result = write(...args);
      channel.send({ type: "earlier-write", edge: "end" });
      return result;
    };
  }
  return () => isEarlier.enterWith(false);
}
