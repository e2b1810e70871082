import { interceptOnce, reportListenerError } from "./listener-errors.ts";
import { OwnTimers } from "./own-timers.ts";
import { PAGE_URL, type OpenPage, type PageWindow } from "./page.ts";
import { guardSyncRequest } from "./sync-requests.ts";
import { giveGlobalForWindow, widenInstanceOf } from "./window-identity.ts";

interface HappyWindow extends PageWindow {
  happyDOM: { close(): Promise<void> };
  performance: { now(): number };
  setTimeout(callback: () => void, delay: number): unknown;
  clearTimeout(timer: unknown): void;
  requestAnimationFrame(callback: (time: number) => void): unknown;
  cancelAnimationFrame(frame: unknown): void;
}

/** What we use of the package. */
interface HappyDom {
  GlobalWindow: new (options: object) => HappyWindow;
  BrowserWindow: { prototype: object };
  PropertySymbol?: { dispatchError?: symbol };
}

/** Its `fetch` takes only its own kinds of these, so they are replaced together, as in Vitest. */
const FETCH_GLOBALS = "fetch Request Response Headers AbortController AbortSignal URL URLSearchParams".split(" ");

const FRAME_MS = 16;

/** happy-dom gives the next frame at once, so an animation would keep a processor busy. */
function paceFrames(window: HappyWindow): void {
  window.requestAnimationFrame = (callback) => window.setTimeout(() => callback(window.performance.now()), FRAME_MS);
  window.cancelAnimationFrame = (frame) => window.clearTimeout(frame);
}

/**
 * happy-dom only logs the errors that it catches, and it always catches those of an `XMLHttpRequest`'s listeners.
 * Returns whether they now fail the job. An old version has no method that all of them pass through.
 */
function reportCaughtErrors({ BrowserWindow, PropertySymbol }: HappyDom): boolean {
  const method = PropertySymbol?.dispatchError;
  if (!method) return false;
  interceptOnce(BrowserWindow.prototype, [method], (_call, [error], window) =>
    reportListenerError(window as PageWindow, error),
  );
  return true;
}

export const openHappyDom: OpenPage = ({ exports }, job, global) => {
  const happyDom = exports as HappyDom;
  const beforeSyncRequest = ({ request }: { request: { url: string } }): void =>
    guardSyncRequest(job, new URL(request.url));
  const options = {
    url: PAGE_URL,
    console: global.console,
    settings: {
      errorCapture: reportCaughtErrors(happyDom) ? "tryAndCatch" : "disabled",
      // No server is of this page's origin, not even one that the example starts.
      fetch: { disableSameOriginPolicy: true, interceptor: { beforeSyncRequest } },
    },
  };
  const timers = new OwnTimers();
  const window = timers.during(() => new happyDom.GlobalWindow(options));
  paceFrames(window);
  giveGlobalForWindow(window, global);
  widenInstanceOf(window, global);
  const close = (): void => {
    void timers.during(() => window.happyDOM.close());
    timers.unref();
  };
  return { window, replaces: FETCH_GLOBALS, shared: happyDom, close };
};
