// In a browser, what a listener throws never reaches the code that dispatched the event. It is an uncaught error.
import { intercept } from "../base/intercept.ts";
import type { PageWindow } from "./page.ts";

// This is taken now, since a job may replace it.
const nextTick = process.nextTick.bind(process);

const patched = new WeakSet<object>();
let isReporting = false;

/** Fails the job, as an uncaught error does in Node. */
export function throwUncaught(error: unknown): void {
  nextTick(() => {
    throw error;
  });
}

/** Tells the window's `error` listeners, and fails the job unless one of them cancels the event. */
export function reportListenerError(window: PageWindow, error: unknown): void {
  // An `error` listener that throws is not told of its own error.
  if (isReporting) {
    throwUncaught(error);
    return;
  }
  const message = (error as Partial<Error> | null | undefined)?.message;
  const event = new window.ErrorEvent("error", { error, message, cancelable: true });
  isReporting = true;
  try {
    window.dispatchEvent(event);
  } finally {
    isReporting = false;
    if (!event.defaultPrevented) throwUncaught(error);
  }
}

/** Intercepts, for good, a method that all the windows of a DOM package share, those of frames too. */
export function interceptOnce(...[prototype, ...rest]: Parameters<typeof intercept>): void {
  if (patched.has(prototype)) return;
  patched.add(prototype);
  intercept(prototype, ...rest);
}
