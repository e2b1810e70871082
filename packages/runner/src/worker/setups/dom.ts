import type { DomPackage, SetupOptions } from "../../protocol/job.ts";
import { builtin } from "../base/builtin.ts";
import { openHappyDom } from "../dom/happy-dom.ts";
import { openJsdom } from "../dom/jsdom.ts";
import { PageLoading } from "../dom/loading.ts";
import { letChannelsIdle } from "../dom/message-channels.ts";
import type { LoadedDom, OpenPage, Page } from "../dom/page.ts";
import { exposeWindow } from "../dom/window-globals.ts";
import type { ContextSetup, WorkerJob } from "./setup.ts";

type DomOptions = NonNullable<SetupOptions["dom"]>;

const OPENERS: Record<DomPackage, OpenPage> = { "happy-dom": openHappyDom, jsdom: openJsdom };

/**
 * Node itself loads the package, once for all of a worker's jobs. That takes up to seconds, so it is done before the
 * job's clock starts. The function that this returns gives the package, or throws what loading threw.
 */
function loadAhead({ name, importer }: DomOptions): () => LoadedDom {
  try {
    const { createRequire } = builtin("node:module");
    const main = createRequire(importer).resolve(name);
    const requireWithin = createRequire(main);
    const exports: unknown = requireWithin(main);
    return () => ({ exports, requireWithin });
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

function openPage(job: WorkerJob, name: DomPackage, loaded: LoadedDom): Page {
  // The package imports Node's modules past the loader. Asking for this one puts the network guard in place.
  job.loader.builtin("node:net");
  const page = OPENERS[name](loaded, job, job.realm.global);
  if (page.shared && job.kind === "context") job.watchForChanges(page.shared);
  exposeWindow(page, job.realm.global);
  const closeChannels = letChannelsIdle(job.realm.global);
  const close = (): void => {
    closeChannels();
    page.close();
  };
  return { ...page, close };
}

/** Gives a job that asks for a DOM a fresh window. */
export const domSetup: ContextSetup = {
  apply(job) {
    const dom = job.options.setups?.dom;
    if (!dom) return {};
    const loaded = loadAhead(dom);
    let page: Page | undefined;
    let loading: PageLoading | undefined;
    const close = (): void => {
      loading?.stop();
      page?.close();
      page = undefined;
    };
    return {
      beforeEntry() {
        page = openPage(job, dom.name, loaded());
        loading = new PageLoading(page.window);
        return loading.rewind();
      },
      onEntry: () => loading?.finish(),
      halt: close,
      undo: close,
    };
  },
};
