// What counts as a touch: the use of anything that may answer otherwise in another run. Whatever Node gives a job is
// one, unless it is listed here as self-contained.
import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";

type Jobs = JobHolder<{ readonly touched: Set<string> }>;

/** The modules and globals whose results follow from their arguments, but for the members that are watched below. */
const SELF_CONTAINED = new Set([
  ...["assert", "assert/strict", "async_hooks", "buffer", "events", "path", "path/posix", "path/win32", "punycode"],
  ...["querystring", "stream", "stream/consumers", "stream/promises", "stream/web", "string_decoder", "url"],
  ...["util", "util/types", "process", "module", "setImmediate", "clearImmediate", "queueMicrotask"],
  ...["setTimeout", "setInterval", "clearTimeout", "clearInterval", "atob", "btoa", "structuredClone"],
  ...["Buffer", "Blob", "File", "Headers", "FormData", "TextEncoder", "TextDecoder"],
  ...["URL", "URLSearchParams", "URLPattern", "DOMException", "ReadableStream", "WritableStream", "TransformStream"],
  ...["AbortController", "AbortSignal", "Event", "EventTarget", "CustomEvent"],
]);

const SELF_CONTAINED_FUNCTIONS = {
  async_hooks: ["AsyncLocalStorage", "AsyncResource"],
  util: [
    ...["inspect", "format", "formatWithOptions", "stripVTControlCharacters", "toUSVString", "isDeepStrictEqual"],
    ...[
      "debuglog",
      "promisify",
      "callbackify",
      "inherits",
      "deprecate",
      "TextEncoder",
      "TextDecoder",
      "MIMEType",
      "MIMEParams",
    ],
  ],
};

const SELF_CONTAINED_IN_PROCESS = new Set<PropertyKey>([
  // These are the job's own, or are the same for as long as Node's executable is.
  ...["nextTick", "stdout", "stderr", "exit", "exitCode", "argv", "execArgv", "getBuiltinModule"],
  ...["platform", "arch", "version", "versions", "release", "features", "execPath", Symbol.toStringTag],
  // Libraries look for these as they load, so only a call counts.
  ...["cwd", "hrtime", "uptime"],
]);

/** `name` is a global's, or a module's without `node:`. */
export function isSelfContained(name: string): boolean {
  return SELF_CONTAINED.has(name);
}

/** Makes each call of one of these methods a touch of the current job's. */
export function touchOnCall(jobs: Jobs, touch: string, owner: object, keys: string[]): void {
  intercept(owner, keys, (call) => {
    jobs.current.touched.add(touch);
    return call();
  });
}

function touchOnRead(jobs: Jobs, touch: string, owner: object, key: PropertyKey): void {
  const before = Reflect.getOwnPropertyDescriptor(owner, key);
  Reflect.defineProperty(owner, key, {
    get(this: unknown): unknown {
      jobs.current.touched.add(touch);
      return before?.get?.call(this);
    },
  });
}

/** Watches each of a module's functions that is not known to be self-contained. Call it once for each. */
export function watchFunctionsOf(name: keyof typeof SELF_CONTAINED_FUNCTIONS, jobs: Jobs): void {
  const module = builtin(`node:${name}`) as object;
  const others = Object.keys(module).filter((key) => !SELF_CONTAINED_FUNCTIONS[name].includes(key));
  touchOnCall(jobs, name, module, others);
}

/** Watches what a job can reach by way of many self-contained built-ins. Call it once, before any snapshot is taken. */
export function watchSharedMembers(jobs: Jobs): void {
  // `path.resolve` and `url.pathToFileURL` call this too.
  touchOnCall(jobs, "process.cwd", process, ["cwd"]);
  // `util.inspect` looks past a proxy, but does ask for this.
  touchOnRead(jobs, "process", Object.getPrototypeOf(process) as object, Symbol.for("nodejs.util.inspect.custom"));
  touchOnCall(jobs, "clock", builtin("node:console").Console.prototype, ["timeEnd", "timeLog"]);
  touchOnRead(jobs, "clock", Event.prototype, "timeStamp");
  touchOnRead(jobs, "clock", File.prototype, "lastModified");
  touchOnCall(jobs, "timers", AbortSignal, ["timeout"]);
  touchOnCall(jobs, "randomness", URL, ["createObjectURL"]);
}

/** `process` as a job gets it. It adds to `touched` each member that the job reads and that is not self-contained. */
export function watchedProcess(touched: Set<string>): NodeJS.Process {
  const note = (key: string | symbol): void => {
    const isMember = key in process && !(key in Object.prototype);
    if (isMember && !SELF_CONTAINED_IN_PROCESS.has(key)) touched.add(`process.${String(key)}`);
  };
  // Node's native accessors, such as `title`, take no other receiver than the real object.
  return new Proxy(process, {
    get(target, key): unknown {
      note(key);
      return Reflect.get(target, key);
    },
    set: (target, key, value) => Reflect.set(target, key, value),
    getOwnPropertyDescriptor(target, key) {
      note(key);
      return Reflect.getOwnPropertyDescriptor(target, key);
    },
  });
}
