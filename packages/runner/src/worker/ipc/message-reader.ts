import type { ParentMessage } from "../../protocol/messages.ts";

const NEWLINE = 10;
const CHUNK_BYTES = 64 * 1024;

// This is taken now, since a job may replace it.
const { parse } = JSON;

/** Reads the parent's messages, each a line of JSON. */
export class MessageReader {
  readonly #read: (buffer: Buffer) => number;
  readonly #chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  #lines: string[] = [];
  /** The start of a line whose end has not arrived. It is kept as bytes, since a read may end inside a character. */
  #partial: Buffer[] = [];

  /** `read` blocks until it has put some bytes in the buffer, and returns how many. */
  constructor(read: (buffer: Buffer) => number) {
    this.#read = read;
  }

  /** Blocks until there is a message. `beforeBlocking` is called ahead of each read. */
  next(beforeBlocking?: () => void): ParentMessage {
    for (;;) {
      const line = this.#lines.shift();
      if (line !== undefined) return parse(line) as ParentMessage;
      beforeBlocking?.();
      this.#readChunk();
    }
  }

  #readChunk(): void {
    const chunk = this.#chunk;
    const length = this.#read(chunk);
    const lastNewline = chunk.lastIndexOf(NEWLINE, length - 1);
    if (lastNewline >= 0) {
      const complete = Buffer.concat([...this.#partial, chunk.subarray(0, lastNewline)]);
      this.#lines = complete.toString().split("\n");
      this.#partial = [];
    }
    this.#partial.push(Buffer.from(chunk.subarray(lastNewline + 1, length)));
  }
}
