// A DOM package loads its empty page before the example begins. The example gets a loading of its own, as if it were
// a script at the end of the page's body.
import type { PageWindow } from "./page.ts";

// These are taken now, since a job may replace them.
const { setTimeout, clearTimeout } = globalThis;

/** The events with which a page loads. */
export class PageLoading {
  readonly #window: PageWindow;
  #timers: NodeJS.Timeout[] = [];

  constructor(window: PageWindow) {
    this.#window = window;
  }

  /** Waits for the package's own events, so that no listener hears one twice. The page is then `loading` again. */
  async rewind(): Promise<void> {
    await new Promise((resolve) => this.#window.addEventListener("load", resolve, { once: true }));
    this.#setState("loading");
  }

  /** Each event has a task of its own. They are queued at once, so they come before any timer of the example's. */
  finish(): void {
    const window = this.#window;
    const steps = [
      () => this.#enter("interactive"),
      () => window.document.dispatchEvent(new window.Event("DOMContentLoaded", { bubbles: true })),
      () => this.#enter("complete"),
      () => window.dispatchEvent(new window.Event("load")),
      () => window.dispatchEvent(new window.PageTransitionEvent("pageshow")),
    ];
    this.#timers = steps.map((step) => setTimeout(step));
  }

  stop(): void {
    for (const timer of this.#timers) clearTimeout(timer);
  }

  #setState(value: string): void {
    Object.defineProperty(this.#window.document, "readyState", { value, configurable: true });
  }

  #enter(state: string): void {
    this.#setState(state);
    this.#window.document.dispatchEvent(new this.#window.Event("readystatechange"));
  }
}
