import { constants, createContext, Script } from "node:vm";
import { realmOf, type Realm } from "./realm.ts";

type LoadGlobal = (name: string) => unknown;

const { defineProperty, defineProperties } = Object;
const { runInContext } = Script.prototype;
/** Node 20 adds these to its main realm alone. */
const ADDED_SYMBOLS = ["dispose", "asyncDispose"] as const;

let lazyGlobals: PropertyDescriptorMap | undefined;
let currentGlobal: object;

/** Node's globals, each fetched at its first use. One set of accessors serves every context in turn. */
function describeGlobals(bare: object, load: LoadGlobal): PropertyDescriptorMap {
  const descriptors: PropertyDescriptorMap = {};
  // To ask for the descriptor of one of Node's lazy globals is to load it.
  const listed = Object.keys(globalThis);
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    if (name in bare && name !== "console") continue;
    const enumerable = listed.includes(name);
    const settle = (value: unknown): unknown => {
      defineProperty(currentGlobal, name, { value, enumerable, writable: true, configurable: true });
      return value;
    };
    descriptors[name] = { get: () => settle(load(name)), set: settle, enumerable, configurable: true };
  }
  descriptors[Symbol.toStringTag] = { value: "global", configurable: true };
  return descriptors;
}

/** A fresh context with Node's globals. `load` must be the same for all. */
export function createContextRealm(load: LoadGlobal): Realm {
  // With no object standing in for its global, a context reads its globals at full speed.
  const global = createContext(constants.DONT_CONTEXTIFY) as typeof globalThis;
  const realm = realmOf(global, (script) => runInContext.call(script, global));
  currentGlobal = global;
  defineProperties(global, (lazyGlobals ??= describeGlobals(global, load)));
  for (const name of ADDED_SYMBOLS) {
    if (!(name in global.Symbol)) defineProperty(global.Symbol, name, { value: Symbol[name] });
  }
  return realm;
}
