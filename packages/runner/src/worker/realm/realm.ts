import type { Script } from "node:vm";

/** Where a job's modules run: a context, or the process's own global scope. */
export interface Realm {
  global: typeof globalThis;
  /** The console that V8 gives every realm, which prints nothing. */
  bareConsole: Console;
  run(script: Script): unknown;
  /** These two are taken before the job can replace them. */
  createObject(): Record<string, unknown>;
  parseJson(text: string): unknown;
}

export function realmOf(global: typeof globalThis, run: Realm["run"]): Realm {
  const { Object, JSON, console } = global;
  return {
    global,
    bareConsole: console,
    run,
    createObject: () => new Object() as Record<string, unknown>,
    parseJson: JSON.parse,
  };
}

export const mainRealm = (): Realm => realmOf(globalThis, (script) => script.runInThisContext());
