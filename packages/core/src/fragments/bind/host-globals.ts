// The global names of the places other than Node where examples are meant to run.
import globals from "globals";
import type { Lack } from "../../model/assumption.ts";

/** Globals of the browser that are also everyday names for a variable, which is what an example mostly means. */
const EVERYDAY_NAMES = new Set(
  "ai blur close closed event external fence find focus frames length model name open opener origin parent print scheduler screen scroll status stop toolbar top viewport when".split(
    " ",
  ),
);
const BUILD_CONSTANT = /^__[A-Z][A-Z\d_]*__$/;
const TEST_GLOBALS = { ...globals.jest, ...globals.vitest, ...globals.mocha };
/** Names of the test runners that, unless they are called, are more likely a variable. */
const EVERYDAY_TEST_NAMES = new Set(["context", "run", "setup", "teardown", "before", "after", "assert", "specify"]);

const BUILT_IN_TYPES = [Array, String, Number, Promise, Function, Map, Set, RegExp, Date, EventTarget];
const BUILT_IN_MEMBERS = new Set(
  [
    Object,
    console,
    JSON,
    Math,
    Array,
    Promise,
    Object.prototype,
    ...BUILT_IN_TYPES.map(({ prototype }) => prototype as object),
  ].flatMap((holder) => Object.getOwnPropertyNames(holder)),
);

/** Such a name says nothing of whose member it is. */
export function isBuiltInMember(name: string): boolean {
  return BUILT_IN_MEMBERS.has(name);
}

export function isEverydayGlobal(name: string): boolean {
  return EVERYDAY_NAMES.has(name);
}

/** What a machine lacks where this name is not defined; `undefined` if it is no host's global. */
export function lackOfGlobal(name: string): Lack | undefined {
  if (EVERYDAY_NAMES.has(name) || EVERYDAY_TEST_NAMES.has(name)) return undefined;
  if (BUILD_CONSTANT.test(name)) return { kind: "constant", name };
  if (Object.hasOwn(TEST_GLOBALS, name)) return { kind: "test-globals", name };
  if (name === "Deno" || name === "Bun") return { kind: "runtime", name };
  if (Object.hasOwn(globalThis, name)) return undefined;
  // Browsers had `Temporal` before the language did, but no DOM package brings it.
  if (Object.hasOwn(globals.builtin, name) || name === "Temporal") return { kind: "runtime", name };
  return Object.hasOwn(globals.browser, name) ? { kind: "dom", name } : undefined;
}

/** Whether Node has the name in CommonJS at least, so that it is never a placeholder. */
export function isNodeGlobal(name: string): boolean {
  return Object.hasOwn(globalThis, name) || Object.hasOwn(globals.commonjs, name) || /^__(?:dir|file)name$/.test(name);
}

/** The globals that an undefined name may be a slip for. */
export const COMMON_GLOBALS: readonly string[] = [
  ...Object.keys({ ...globals.builtin, ...globals.nodeBuiltin }),
  "document",
  "window",
  "require",
];
