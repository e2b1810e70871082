import { intercept } from "../base/intercept.ts";
import type { RunningJob } from "../job/running-job.ts";
import { shareBodiesWithNode, type BodyClasses } from "./jsdom-bodies.ts";
import { interceptOnce, reportListenerError, throwUncaught } from "./listener-errors.ts";
import { PAGE_URL, type OpenPage, type PageWindow } from "./page.ts";
import { guardSyncRequest } from "./sync-requests.ts";
import { giveGlobalForWindow, takeGlobalForWindow, widenInstanceOf } from "./window-identity.ts";

interface JsdomWindow extends PageWindow, BodyClasses {
  AbortController: typeof AbortController;
  EventTarget: typeof EventTarget;
  XMLHttpRequest: { prototype: { open(): void } };
  close(): void;
}

/** What was thrown is the `detail` up to jsdom 26, and the `cause` after. */
type JsdomError = Error & { type?: string; detail?: unknown };

/** What we use of the package. */
interface Jsdom {
  JSDOM: new (html: string, options: object) => { window: JsdomWindow };
  VirtualConsole: new () => { on(event: "jsdomError", listener: (error: JsdomError) => void): void };
}

/** From the package's main file. */
const EVENT_TARGET_MODULE = "./jsdom/living/events/EventTarget-impl.js";

/** An error in a callback, such as an observer's, fails the job. jsdom's other complaints are printed. */
function reportError(error: JsdomError, console: Console): void {
  if (error.type?.startsWith("unhandled")) throwUncaught(error.cause ?? error.detail);
  else console.error(error.message);
}

/** The listener, with the properties by which jsdom knows it again. */
function reportingErrors(listener: () => unknown, window: PageWindow): () => unknown {
  return new Proxy(listener, {
    apply(target, self, args) {
      try {
        Reflect.apply(target, self, args);
      } catch (error) {
        reportListenerError(window, error);
      }
    },
  });
}

/**
 * jsdom drops a listener's error unless the event's target is in a window's document. Every listener, `onload` and
 * its like too, is added by one private class.
 */
function reportListenerErrors(requireWithin: NodeJS.Require): void {
  const { implementation } = requireWithin(EVENT_TARGET_MODULE) as { implementation: { prototype: object } };
  interceptOnce(implementation.prototype, ["addEventListener"], (call, [type, listener, ...rest], self) => {
    if (typeof listener !== "function") return call();
    const window = (self as { _globalObject: PageWindow })._globalObject;
    return call([type, reportingErrors(listener as () => unknown, window), ...rest]);
  });
}

/** jsdom has no `fetch`, so `AbortSignal` stays Node's. This lets a listener be removed by such a signal. */
function acceptNodeSignals(window: JsdomWindow): void {
  intercept(window.EventTarget.prototype, ["addEventListener"], (call, args) => {
    const options = args[2] as { signal?: unknown } | null | undefined;
    const signal = options?.signal;
    if (!(signal instanceof AbortSignal)) return call();
    const controller = new window.AbortController();
    if (signal.aborted) controller.abort();
    else signal.addEventListener("abort", () => controller.abort());
    return call([args[0], args[1], { ...options, signal: controller.signal }]);
  });
}

function guardSyncXhr(window: JsdomWindow, job: RunningJob): void {
  intercept(window.XMLHttpRequest.prototype, ["open"], (call, args) => {
    const result = call();
    const [, url, isAsync] = args;
    if (args.length > 2 && !isAsync) guardSyncRequest(job, new URL(String(url), window.document.baseURI));
    return result;
  });
}

export const openJsdom: OpenPage = ({ exports, requireWithin }, job, global) => {
  const { JSDOM, VirtualConsole } = exports as Jsdom;
  const virtualConsole = new VirtualConsole();
  virtualConsole.on("jsdomError", (error) => reportError(error, global.console));
  const { window } = new JSDOM("<!DOCTYPE html>", { url: PAGE_URL, pretendToBeVisual: true, virtualConsole });
  reportListenerErrors(requireWithin);
  acceptNodeSignals(window);
  guardSyncXhr(window, job);
  giveGlobalForWindow(window, global);
  takeGlobalForWindow(window, global);
  widenInstanceOf(window, global);
  const undoBodies = shareBodiesWithNode(window, global, requireWithin);
  const close = (): void => {
    undoBodies();
    window.close();
  };
  return { window, replaces: [], close };
};
