// The compiler's client gives and takes JSON as text, and some of it is megabytes long. So the messages are framed by
// vscode-jsonrpc, and what they carry is passed on as it came.
import type { Readable, Writable } from "node:stream";
import { StreamMessageReader, StreamMessageWriter, type Message } from "vscode-jsonrpc/node";

export interface RpcRequest extends Message {
  id: number;
  method: string;
  /** As JSON, or empty for none. */
  params: string;
}

export interface RpcResponse extends Message {
  id: number;
  /** As JSON. */
  result: string;
  error?: { message: string } | undefined;
}

const CONTENT_TYPE = "application/json";
/** How the compiler begins a response that is no error. */
const BEFORE_RESULT = /^\{"jsonrpc":"2\.0","id":(\d+),"result":/;

/** Writes each `RpcRequest` that it is given. */
export function requestWriter(stream: Writable): StreamMessageWriter {
  const encode = ({ jsonrpc, id, method, params }: RpcRequest): Promise<Buffer> => {
    const head = JSON.stringify({ jsonrpc, id, method });
    return Promise.resolve(Buffer.from(params ? `${head.slice(0, -1)},"params":${params}}` : head));
  };
  return new StreamMessageWriter(stream, { contentTypeEncoder: { name: CONTENT_TYPE, encode } });
}

/** Gives its listener each `RpcResponse`. */
export function responseReader(stream: Readable): StreamMessageReader {
  const decode = (bytes: Buffer): Promise<RpcResponse> => Promise.resolve(toResponse(bytes.toString()));
  const reader = new StreamMessageReader(stream, { contentTypeDecoder: { name: CONTENT_TYPE, decode } });
  // Its timer for a message that is cut short would keep us alive after the compiler had died.
  reader.partialMessageTimeout = 0;
  return reader;
}

function toResponse(body: string): RpcResponse {
  const head = BEFORE_RESULT.exec(body);
  if (head) return { jsonrpc: "2.0", id: Number(head[1]), result: body.slice(head[0].length, body.lastIndexOf("}")) };
  const { result = null, ...rest } = JSON.parse(body) as Omit<RpcResponse, "result"> & { result?: unknown };
  return { ...rest, result: JSON.stringify(result) };
}
