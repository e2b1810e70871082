import type { RunningJob } from "../job/running-job.ts";

/** No host has this name, so a relative URL never reaches a development server that happens to be running. */
export const PAGE_URL = "http://page.invalid/";

/** What we use of any DOM's window. */
export interface PageWindow extends EventTarget {
  document: EventTarget & { baseURI: string };
  Event: typeof Event;
  ErrorEvent: new (type: string, options: object) => Event;
  PageTransitionEvent: typeof Event;
}

/** An empty page in a window of its own. */
export interface Page {
  window: PageWindow;
  /** The globals of Node's that the window's replace, besides those that do so in every DOM. */
  replaces: readonly string[];
  /** What this window has in common with the others of its process, and a job could change. */
  shared?: object;
  /** Stops the window's timers and requests. */
  close: () => void;
}

/** A DOM package that has been loaded. */
export interface LoadedDom {
  exports: unknown;
  /** The `require` of its main file. */
  requireWithin: NodeJS.Require;
}

/** Opens a page with a DOM package. `global` is the job's, whose `console` the page logs to. */
export type OpenPage = (dom: LoadedDom, job: RunningJob, global: typeof globalThis) => Page;
