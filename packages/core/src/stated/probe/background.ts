// Part of the probe. The statements that are run before an included region are no part of what its page shows.
import type * as AsyncHooks from "node:async_hooks";

/** What they print is dropped, as is what their callbacks print. What they leave open does not keep the example going. */
export interface Background {
  enter(): void;
  leave(): void;
  /** Called once the region's last statement has ended. */
  release(): void;
}

interface Handle {
  unref(): void;
}

export type BorrowAsyncHooks = (undo: () => void) => typeof AsyncHooks;

/** A job that takes `node:async_hooks` for itself costs its worker, so the module is borrowed where it can be. */
export function createBackground(borrow: BorrowAsyncHooks | undefined): Background {
  const undo = (): void => {
    hook.disable();
    isBackground.disable();
  };
  const { AsyncLocalStorage, createHook } = borrow?.(undo) ?? process.getBuiltinModule("node:async_hooks");
  const isBackground = new AsyncLocalStorage<boolean>();
  for (const stream of [process.stdout, process.stderr]) {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (chunk: unknown, ...rest: unknown[]) => write(isBackground.getStore() ? "" : chunk, ...rest);
  }

  const handles: Handle[] = [];
  let isReleased = false;
  const release = (): void => {
    isReleased = true;
    for (const handle of handles.splice(0)) handle.unref();
  };
  const hook = createHook({
    init(_id, _type, _trigger, resource) {
      if (!("unref" in resource) || !isBackground.getStore()) return;
      handles.push(resource as Handle);
      // A handle cannot be used while it is being constructed.
      if (isReleased) queueMicrotask(release);
    },
  }).enable();

  return { enter: () => isBackground.enterWith(true), leave: () => isBackground.enterWith(false), release };
}
