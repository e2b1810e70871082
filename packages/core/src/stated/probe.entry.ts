// Runs inside an example's context. Instrumented code calls it to report what the example's comments state.
import { inspect } from "node:util";
import type { Literal } from "../model/literal.ts";
import { PROBE_KEY, type Observation } from "../model/observation.ts";
import { classNameOf, snapshot } from "./snapshot.ts";

type View = (value: unknown, inspector: typeof inspect) => unknown;

const globals = globalThis as Record<symbol, unknown>;

/** An example that `--persist` wrote to disk has no channel, and must still run. */
const channel = globals[Symbol.for("tskeptic.channel")] as { send(data: Observation): void } | undefined;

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

function snapshotThrough(view: View, value: unknown): Literal {
  try {
    return snapshot(view(value, inspect));
  } catch (thrown) {
    // A view may call the example's code, which may throw anything. That makes a mismatch, not a failed run.
    return { kind: "other", text: `[threw ${describe(thrown)}]` };
  }
}

const probe = {
  send(observation: Observation): void {
    channel?.send(observation);
  },
  value<T>(id: number, value: T, view?: View): T {
    channel?.send({ type: "value", id, value: view ? snapshotThrough(view, value) : snapshot(value) });
    return value;
  },
  threw(id: number, thrown: unknown): void {
    const text = describe(thrown);
    channel?.send({ type: "threw", id, names: namesOf(thrown), text });
  },
};

Object.defineProperty(globals, Symbol.for(PROBE_KEY), { value: probe, configurable: true });
