// jsdom has its own `Blob` and `FormData`, and no `fetch`. Node's `fetch` and `URL` take and give only Node's kinds of
// those, so each is copied as it crosses.
import { intercept } from "../base/intercept.ts";

export interface BodyClasses {
  Blob: typeof Blob;
  File: typeof File;
  FormData: typeof FormData;
}

type ReadBytes = (blob: Blob) => Uint8Array<ArrayBuffer>;

/** From the package's main file. From jsdom 31 on, nothing else leads from a blob to the object behind it. */
const WRAPPERS_MODULE = "./generated/idl/webidl2js-api.js";

/** Older versions of jsdom lack these. */
const BLOB_READERS = ["arrayBuffer", "bytes", "stream", "text"];

/** jsdom reads a blob only asynchronously, so its bytes are taken from the object behind it, as Vitest does. */
function bytesOf(blob: Blob, requireWithin: NodeJS.Require): Uint8Array<ArrayBuffer> {
  const bytesIn = (holder: unknown): unknown[] =>
    Object.values(Object(holder) as object).filter((part) => ArrayBuffer.isView(part));
  let [bytes] = Object.getOwnPropertySymbols(blob).flatMap((key) => bytesIn(Reflect.get(blob, key)));
  if (!bytes) {
    const wrappers = requireWithin(WRAPPERS_MODULE) as { implForWrapper(wrapper: object): unknown };
    [bytes] = bytesIn(wrappers.implForWrapper(blob));
  }
  if (!ArrayBuffer.isView(bytes)) throw new TypeError("This version of jsdom has a Blob that cannot be given to Node.");
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice();
}

/** A blob or a file of the classes `to`, with the name and type of `blob`. */
function copyBlob(blob: Blob | File, bytes: Uint8Array<ArrayBuffer>, to: BodyClasses): Blob {
  const { type } = blob;
  return "lastModified" in blob ? new to.File([bytes], blob.name, { type }) : new to.Blob([bytes], { type });
}

/** Node's copy of a blob or a form of the window's. Any other value is given back. */
function copyForNode(body: unknown, window: BodyClasses, node: BodyClasses, readBytes: ReadBytes): unknown {
  if (body instanceof window.Blob) return copyBlob(body, readBytes(body), node);
  if (!(body instanceof window.FormData)) return body;
  const form = new node.FormData();
  for (const [name, value] of body) form.append(name, copyForNode(value, window, node, readBytes));
  return form;
}

/** The window's copy of a blob or a form of Node's, or of a form's text. */
async function copyForWindow(body: Blob | FormData | string, window: BodyClasses): Promise<unknown> {
  if (typeof body === "string") return body;
  if ("arrayBuffer" in body) return copyBlob(body, new Uint8Array(await body.arrayBuffer()), window);
  const form = new window.FormData();
  for (const [name, value] of body) form.append(name, await copyForWindow(value, window));
  return form;
}

function withArguments<T extends new (...args: never[]) => object>(
  real: T,
  convert: (args: unknown[]) => unknown[],
): T {
  return new Proxy(real, {
    construct: (target, args, newTarget) => Reflect.construct(target, convert(args), newTarget) as object,
  });
}

/** What a response gives must be as readable as Node's own blob is. */
function addBlobReaders({ Blob: { prototype } }: BodyClasses, toNode: (body: unknown) => unknown): void {
  for (const key of BLOB_READERS.filter((name) => !(name in prototype) && name in Blob.prototype)) {
    const read = Reflect.get(Blob.prototype, key) as () => unknown;
    Reflect.set(prototype, key, function (this: Blob): unknown {
      return read.call(toNode(this));
    });
  }
}

/**
 * Node makes a form's files with whatever the global `File` is, and takes only its own. In a standalone job that global
 * is the window's, so Node's is put back while any form is being read.
 */
function withNodeFile(nodeFile: typeof File): (read: () => unknown) => Promise<unknown> {
  let readers = 0;
  let replacement = nodeFile;
  return async (read) => {
    if (readers++ === 0) replacement = globalThis.File;
    globalThis.File = nodeFile;
    try {
      return await read();
    } finally {
      if (--readers === 0) globalThis.File = replacement;
    }
  };
}

/**
 * Lets Node's classes on `global` take and give the window's blobs and forms. It is called before the window's globals
 * replace Node's, and returns a function that restores what other jobs share.
 */
export function shareBodiesWithNode(
  window: BodyClasses,
  global: typeof globalThis,
  requireWithin: NodeJS.Require,
): () => void {
  const node = { Blob, File, FormData };
  const toNode = (body: unknown): unknown => copyForNode(body, window, node, (blob) => bytesOf(blob, requireWithin));
  const bodyFirst = (args: unknown[]): unknown[] => args.map((arg, index) => (index === 0 ? toNode(arg) : arg));
  const bodyInOptions = (args: unknown[]): unknown[] => {
    const options = args[1] as { body?: unknown } | undefined;
    const body = toNode(options?.body);
    return body === options?.body ? args : [args[0], { ...options, body }];
  };
  const readForm = withNodeFile(node.File);
  addBlobReaders(window, toNode);
  global.Request = withArguments(global.Request, bodyInOptions);
  global.Response = withArguments(global.Response, bodyFirst);
  const removals = [
    intercept(global, ["fetch"], (call, args) => call(bodyInOptions(args))),
    intercept(global.URL, ["createObjectURL"], (call, args) => call(bodyFirst(args))),
    ...[global.Request, global.Response].flatMap(({ prototype }) => [
      intercept(prototype, ["blob"], async (call) => copyForWindow((await call()) as Blob, window)),
      intercept(prototype, ["formData"], async (call) => copyForWindow((await readForm(call)) as FormData, window)),
    ]),
  ];
  return () => {
    for (const remove of removals) remove();
  };
}
