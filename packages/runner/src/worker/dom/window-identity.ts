// To an example, `window` is the global object. A DOM package knows only its own window, so the two are swapped
// wherever an event takes or gives one.
import { intercept } from "../base/intercept.ts";

interface Class {
  new (...args: unknown[]): object;
  prototype: object;
}

/** The properties of an event that may hold a window. */
const WINDOW_PROPERTIES = ["target", "currentTarget", "srcElement", "relatedTarget", "view", "source"];

/** happy-dom's windows share their classes, so each prototype is patched once, and looks the window up here. */
const globals = new WeakMap<object, object>();
const patched = new WeakSet<object>();

const toGlobal = (value: unknown): unknown => globals.get(value as object) ?? value;

/** The window's `Event` and its subclasses, by name. */
function eventClassesOf(window: object): [name: string, Class][] {
  const classes = window as Record<string, Class | undefined>;
  const base = classes.Event;
  return Object.getOwnPropertyNames(window).flatMap((name): [string, Class][] => {
    const value = name.endsWith("Event") ? classes[name] : undefined;
    return base && (value === base || value?.prototype instanceof base) ? [[name, value]] : [];
  });
}

/** Has events give `global` where they would give the window, as `event.target` does. */
export function giveGlobalForWindow(window: object, global: object): void {
  globals.set(window, global);
  for (const [, { prototype }] of eventClassesOf(window)) {
    if (patched.has(prototype)) continue;
    patched.add(prototype);
    for (const key of WINDOW_PROPERTIES) {
      const getter = Reflect.getOwnPropertyDescriptor(prototype, key)?.get;
      if (!getter) continue;
      Reflect.defineProperty(prototype, key, {
        get(this: unknown): unknown {
          return toGlobal(getter.call(this));
        },
      });
    }
  }
}

/** Has events take `global` for the window, as in `{ view: window }`. The classes must be this window's alone. */
export function takeGlobalForWindow(window: object, global: object): void {
  const toWindow = (value: unknown): unknown => (value === global ? window : value);
  const convertOptions = (options: unknown): unknown => {
    if (typeof options !== "object" || options === null) return options;
    const keys = WINDOW_PROPERTIES.filter((key) => Reflect.get(options, key) === global);
    // The options may be another event, whose getters take no other receiver.
    const get = (_target: object, key: string): unknown => (keys.includes(key) ? window : Reflect.get(options, key));
    return keys.length > 0 ? new Proxy({}, { get }) : options;
  };
  for (const [name, real] of eventClassesOf(window)) {
    const wrapped = new Proxy(real, {
      construct: (target, args, newTarget) => Reflect.construct(target, args.map(convertOptions), newTarget) as object,
    });
    Reflect.set(real.prototype, "constructor", wrapped);
    Reflect.set(window, name, wrapped);
    const initializers = Object.getOwnPropertyNames(real.prototype).filter((key) => key.startsWith("init"));
    intercept(real.prototype, initializers, (call, args) => call(args.map(toWindow)));
    if (name === "Event") intercept(real.prototype, ["composedPath"], (call) => (call() as unknown[]).map(toGlobal));
  }
}

const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];

// These are taken now, since the window's replace them in a standalone job.
const { DOMException, Event, EventTarget } = globalThis;

const pageGlobals = new WeakSet<object>();
const isGlobal = (value: unknown): boolean => pageGlobals.has(value as object);

/** By the name of a window's class, what else would be an instance in a browser. */
const OTHER_INSTANCES: Record<string, (value: unknown) => boolean> = {
  Window: isGlobal,
  EventTarget: (value) => isGlobal(value) || value instanceof EventTarget,
  Event: (value) => value instanceof Event,
  // To ask for Node's own class would load all of its `fetch`.
  MessageEvent: (value) => value instanceof Event && value.constructor.name === "MessageEvent",
  DOMException: (value) => value instanceof DOMException,
};

/** Has `instanceof` take the global object for a window, and Node's signals, events and errors for the window's. */
export function widenInstanceOf(window: object, global: object): void {
  pageGlobals.add(global);
  for (const [name, isInstance] of Object.entries(OTHER_INSTANCES)) {
    const widened = Reflect.get(window, name) as object | undefined;
    if (!widened || Object.hasOwn(widened, Symbol.hasInstance)) continue;
    Reflect.defineProperty(widened, Symbol.hasInstance, {
      configurable: true,
      // Subclasses inherit this method.
      value(this: object, value: unknown): boolean {
        return ordinaryHasInstance.call(this, value) || (this === widened && isInstance(value));
      },
    });
  }
}
