// JSON-RPC over a stream, as in the Language Server Protocol: each message follows a `Content-Length` header.

export interface RpcResponse {
  id: number;
  /** As JSON. */
  result: string;
  error?: { message: string } | undefined;
}

const HEADER_END = "\r\n\r\n";
/** How the compiler begins a response that is no error. */
const BEFORE_RESULT = /^\{"jsonrpc":"2\.0","id":(\d+),"result":/;

/** `params` is JSON, or empty for none. */
export function frameRequest(id: number, method: string, params: string): string {
  const body = `{"jsonrpc":"2.0","id":${id},"method":${JSON.stringify(method)}${params && `,"params":${params}`}}`;
  return `Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`;
}

/** Puts responses together from the chunks of a stream. */
export class ResponseReader {
  #chunks: Buffer[] = [];
  #buffered = 0;
  /** The size of the first message, once its header has come. Knowing it, a long message is copied only once. */
  #awaited = 0;

  /** The responses that this chunk completes. Throws a `SyntaxError` if the stream is not JSON-RPC. */
  read(chunk: Buffer): RpcResponse[] {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered < this.#awaited) return [];

    const responses: RpcResponse[] = [];
    let rest = Buffer.concat(this.#chunks);
    let body = firstBody(rest);
    while (body && body.end <= rest.length) {
      responses.push(toResponse(rest.toString("utf8", body.start, body.end)));
      rest = rest.subarray(body.end);
      body = firstBody(rest);
    }
    this.#chunks = [rest];
    this.#buffered = rest.length;
    this.#awaited = body?.end ?? 0;
    return responses;
  }
}

/** The compiler's client parses a result itself, and some are megabytes long. So one is passed on as it came. */
function toResponse(body: string): RpcResponse {
  const head = BEFORE_RESULT.exec(body);
  if (head) return { id: Number(head[1]), result: body.slice(head[0].length, body.lastIndexOf("}")) };
  const { id, result = null, error } = JSON.parse(body) as Omit<RpcResponse, "result"> & { result?: unknown };
  return { id, result: JSON.stringify(result), error };
}

/** Where the first message's body lies; `undefined` until all of its header has come. */
function firstBody(bytes: Buffer): { start: number; end: number } | undefined {
  const headerLength = bytes.indexOf(HEADER_END);
  if (headerLength < 0) return undefined;
  const length = /^Content-Length: *(\d+)/im.exec(bytes.toString("latin1", 0, headerLength))?.[1];
  if (length === undefined) throw new SyntaxError("a message has no Content-Length");
  const start = headerLength + HEADER_END.length;
  return { start, end: start + Number(length) };
}
