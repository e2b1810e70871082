// Notes what a job touches outside its own code. Whatever is not listed here as self-contained counts as a touch.
import { builtin } from "../base/builtin.ts";
import { intercept, interceptGetter } from "../base/intercept.ts";
import type { ContextJob } from "../isolation/context-job.ts";
import type { ContextSetup } from "./setup.ts";

/** The built-in modules and Node's globals whose results follow from their arguments, but for what `watch` notes. */
const SELF_CONTAINED = new Set([
  ...["assert", "assert/strict", "async_hooks", "buffer", "events", "path", "path/posix", "path/win32", "punycode"],
  ...["querystring", "stream", "stream/consumers", "stream/promises", "stream/web", "string_decoder", "url"],
  ...["util", "util/types", "timers", "setImmediate", "clearImmediate", "queueMicrotask"],
  ...["setTimeout", "setInterval", "clearTimeout", "clearInterval"],
  ...["Buffer", "Blob", "File", "Headers", "FormData", "TextEncoder", "TextDecoder", "atob", "btoa", "structuredClone"],
  ...["URL", "URLSearchParams", "URLPattern", "DOMException", "ReadableStream", "WritableStream", "TransformStream"],
  ...["AbortController", "AbortSignal", "Event", "EventTarget", "CustomEvent"],
  // A job gets each of these behind a proxy, which notes the members that it reads.
  ...["process", "module"],
]);

/** For the modules that also have functions of another kind, those that are self-contained. */
const SELF_CONTAINED_FUNCTIONS: Partial<Record<string, string[]>> = {
  async_hooks: ["AsyncLocalStorage", "AsyncResource"],
  util: [
    ...["inspect", "format", "formatWithOptions", "stripVTControlCharacters", "toUSVString", "isDeepStrictEqual"],
    ...["promisify", "callbackify", "inherits", "deprecate", "TextEncoder", "TextDecoder", "MIMEType", "MIMEParams"],
  ],
};

class TouchWatcher {
  readonly #job: ContextJob;
  readonly #watched = new Set<string>();
  readonly #undo: (() => void)[] = [];

  constructor(job: ContextJob) {
    this.#job = job;
  }

  /** The language's own ways out, besides the draws. These answer as the collector or another thread decides. */
  watchRealm(global: typeof globalThis): void {
    this.#onCall("garbage collection", global.WeakRef.prototype, ["deref"]);
    this.#onCall("garbage collection", global.FinalizationRegistry.prototype, ["register"]);
    this.#onCall("threads", global.Atomics, ["wait", "waitAsync"]);
    const { WebAssembly, Temporal } = global as { WebAssembly?: object; Temporal?: { Now: object } };
    if (WebAssembly) this.#onCall("threads", WebAssembly, ["compile", "instantiate"]);
    if (Temporal) this.#onCall("clock", Temporal.Now, Object.getOwnPropertyNames(Temporal.Now));
  }

  /** The job is about to be given the built-in module or the global of this name. */
  watchBuiltin(name: string): void {
    if (!SELF_CONTAINED.has(name)) this.#job.touched.add(name);
    if (/^(?:path|url)/.test(name)) this.#once("cwd", () => this.#onCall("process.cwd", process, ["cwd"]));
    if (/^(?:url|URL)$/.test(name)) this.#once("URL", () => this.#onCall("randomness", URL, ["createObjectURL"]));
    if (/^(?:buffer|File|FormData)$/.test(name)) {
      this.#once("File", () => this.#onRead("clock", File.prototype, "lastModified"));
    }
    if (/Abort|Event|stream|Stream|^util$|^events$/.test(name)) this.#once("Event", () => this.#watchEvents());
    const functions = SELF_CONTAINED_FUNCTIONS[name];
    if (!functions) return;
    const module = builtin(`node:${name}`) as object;
    const others = Object.keys(module).filter((key) => !functions.includes(key));
    this.#once(name, () => this.#onCall(name, module, others));
  }

  stop(): void {
    for (const undo of this.#undo) undo();
  }

  #watchEvents(): void {
    this.#onRead("clock", Event.prototype, "timeStamp");
    this.#onCall("timers", AbortSignal, ["timeout"]);
  }

  #once(name: string, watch: () => void): void {
    if (!this.#watched.has(name)) watch();
    this.#watched.add(name);
  }

  #onCall(touch: string, owner: object, keys: string[]): void {
    const undo = intercept(owner, keys, (call) => {
      this.#job.touched.add(touch);
      return call();
    });
    this.#undo.push(undo);
  }

  #onRead(touch: string, owner: object, key: string): void {
    this.#undo.push(interceptGetter(owner, key, () => this.#job.touched.add(touch)));
  }
}

export const touchesSetup: ContextSetup = {
  apply(job) {
    if (job.kind !== "context") return {};
    // Node itself loads the DOM's package, so nothing that it does is seen.
    if (job.options.setups?.dom) job.touched.add("dom");
    const watcher = new TouchWatcher(job);
    watcher.watchRealm(job.realm.global);
    job.onUse((name) => watcher.watchBuiltin(name));
    return { undo: () => watcher.stop() };
  },
};
