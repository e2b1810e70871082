import type { Page } from "./page.ts";

/** Node has these too, or will, but a DOM works only with its own. */
const DOM_GLOBALS = `Blob CloseEvent CustomEvent DOMException ErrorEvent Event EventTarget File FormData MessageEvent
  Navigator Storage WebSocket localStorage navigator sessionStorage`.split(/\s+/);

const NAMES_OF_THE_GLOBAL = ["window", "self", "top", "parent", "frames"];

/** The names of a window's properties and methods, without the private ones of its implementation. */
function publicNames(window: object): Set<string> {
  const names = new Set<string>();
  for (let holder: object | null = window; holder; holder = Reflect.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder)) {
      if (!name.startsWith("_")) names.add(name);
    }
  }
  return names;
}

/** Reads and writes the window's property, so that `onclick = f` works. A read-only one can still be replaced. */
function forwardingProperty(window: object, global: object, name: string): PropertyDescriptor {
  const replace = (value: unknown): unknown => {
    Object.defineProperty(global, name, { value, writable: true, configurable: true });
    return value;
  };
  const mayBeMethod = /^(?!on)[a-z]/.test(name);
  return {
    configurable: true,
    get() {
      const value: unknown = Reflect.get(window, name);
      return mayBeMethod && typeof value === "function" ? replace(value.bind(window)) : value;
    },
    set(value) {
      const isMockOfMethod = mayBeMethod && typeof value === "function";
      if (isMockOfMethod || !Reflect.set(window, name, value)) replace(value);
    },
  };
}

/** Makes `global` stand for the page's window, as Vitest does. Timers, `console` and the language's own stay. */
export function exposeWindow({ window, replaces }: Page, global: object): void {
  const replaced = new Set([...DOM_GLOBALS, ...replaces]);
  for (const name of publicNames(window)) {
    if (name in global && !replaced.has(name)) continue;
    Object.defineProperty(global, name, forwardingProperty(window, global, name));
  }
  const itself = { value: global, writable: true, configurable: true };
  for (const name of NAMES_OF_THE_GLOBAL) Object.defineProperty(global, name, itself);
  Object.defineProperty(Reflect.get(window, "document"), "defaultView", itself);
}
