// Runs inside an example's context, and reports what the example's comments make claims about.
import { inspect } from "node:util";
import { PROBE_KEY, type Observation } from "../model/observation.ts";
import { snapshot } from "./snapshot.ts";

const globals = globalThis as Record<symbol, unknown>;

/** A persisted example has no channel, and runs all the same. */
const channel = globals[Symbol.for("tskeptic.channel")] as { send(data: Observation): void } | undefined;

function namesOf(thrown: unknown): string[] {
  const names = [(thrown as Error | undefined)?.name];
  for (let owner = Object(thrown) as object | null; (owner = Object.getPrototypeOf(owner) as object | null);) {
    names.push(owner.constructor?.name);
  }
  return names.filter((name) => typeof name === "string");
}

const probe = {
  send: (observation: Observation): void => channel?.send(observation),
  value<T>(id: number, value: T): T {
    channel?.send({ type: "value", id, value: snapshot(value) });
    return value;
  },
  threw(id: number, thrown: unknown): void {
    const { name, message } = Object(thrown) as Partial<Error>;
    const text = typeof message === "string" ? `${name}: ${message}` : inspect(thrown);
    channel?.send({ type: "threw", id, names: namesOf(thrown), text });
  },
};

Object.defineProperty(globals, Symbol.for(PROBE_KEY), { value: probe, configurable: true });
