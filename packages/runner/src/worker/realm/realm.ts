import { constants, createContext, Script } from "node:vm";

// This is taken now, since a job may replace it.
const runInContext = Reflect.get(Script.prototype, "runInContext");

/** Where a job's modules run: a context, or the process's own global scope. */
export interface Realm {
  global: typeof globalThis;
  /** The console that V8 gives every realm, which prints nothing. */
  bareConsole: Console;
  run(script: Script): unknown;
  /** Uses the realm's `Object` as it was before the job could replace it. */
  createObject(): Record<string, unknown>;
  /** Uses the realm's `JSON.parse` as it was before the job could replace it. */
  parseJson(text: string): unknown;
}

function realmOf(global: typeof globalThis, run: Realm["run"]): Realm {
  const { Object, JSON, console } = global;
  return {
    global,
    bareConsole: console,
    run,
    createObject: () => new Object() as Record<string, unknown>,
    parseJson: JSON.parse,
  };
}

export function mainRealm(): Realm {
  return realmOf(globalThis, (script) => script.runInThisContext());
}

/** A fresh context, which has the language's globals and none of Node's. */
export function createContextRealm(): Realm {
  // With no object standing in for its global, a context reads its globals at full speed.
  const global = createContext(constants.DONT_CONTEXTIFY) as typeof globalThis;
  return realmOf(global, (script) => runInContext.call(script, global));
}
