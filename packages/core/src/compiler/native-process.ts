import { spawn, type ChildProcessByStdio } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import type { AsyncTransport, AsyncTransportResponse } from "typescript-native/async/transport";
import type { MessageWriter } from "vscode-jsonrpc/node";
import { reasonOf } from "../base/errors.ts";
import { CompilerError } from "./compiler.ts";
import { requestWriter, responseReader, type RpcRequest, type RpcResponse } from "./json-rpc.ts";

/** How to run TypeScript 7's `tsc`. */
export interface TscCommand {
  executable: string;
  args: string[];
}

type Child = ChildProcessByStdio<Writable, Readable, null>;

interface PendingRequest {
  resolve: (result: string) => void;
  reject: (error: Error) => void;
}

/** The transport's byte counts serve only the client's timing report, which is off. */
const UNCOUNTED = { bytesSent: 0, bytesReceived: 0 };

/**
 * TypeScript 7's process, as a transport for its client. The client can start the process itself, but then leaves
 * requests pending for ever if it dies, and stops it only after releasing each snapshot.
 */
export class NativeProcess implements AsyncTransport {
  readonly #child: Child;
  readonly #writer: MessageWriter;
  readonly #pending = new Map<number, PendingRequest>();
  #nextId = 0;
  #failure: CompilerError | undefined;

  static async start({ executable, args }: TscCommand, cwd: string): Promise<NativeProcess> {
    const caseSensitive = String(isFileSystemCaseSensitive());
    const apiArgs = ["--api", "--async", "--cwd", cwd, `--useCaseSensitiveFileNames=${caseSensitive}`];
    const child = spawn(executable, [...args, ...apiArgs], { stdio: ["pipe", "pipe", "inherit"], windowsHide: true });
    try {
      await once(child, "spawn");
    } catch (error) {
      throw new CompilerError(`The TypeScript compiler could not be started: ${reasonOf(error)}`, { cause: error });
    }
    return new NativeProcess(child);
  }

  private constructor(child: Child) {
    this.#child = child;
    child.once("exit", (code, signal) => {
      this.#fail(signal ? `was killed by ${signal}` : `exited with code ${String(code)}`);
    });
    this.#writer = requestWriter(child.stdin);
    const reader = responseReader(child.stdout);
    reader.onError((error) => this.#fail(`gave an answer that cannot be read (${error.message})`));
    reader.listen((response) => this.#settle(response as RpcResponse));
  }

  async request(method: string, payload: string): Promise<AsyncTransportResponse<string>> {
    return { value: await this.#send(method, payload), ...UNCOUNTED };
  }

  /** Over JSON-RPC, bytes come as Base64. */
  async requestBinary(method: string, payload: Uint8Array): Promise<AsyncTransportResponse<Uint8Array>> {
    const result = JSON.parse(await this.#send(method, Buffer.from(payload).toString())) as { data: string } | null;
    return { value: Buffer.from(result?.data ?? "", "base64"), ...UNCOUNTED };
  }

  /** Kills the process, which holds nothing worth saving. */
  close(): void {
    this.#fail("was stopped");
    this.#child.kill("SIGKILL");
    // Where `tsc` is a script that starts the compiler, the compiler ends when its pipes do.
    this.#child.stdin.destroy();
    this.#child.stdout.destroy();
  }

  #send(method: string, params: string): Promise<string> {
    if (this.#failure) return Promise.reject(this.#failure);
    const request: RpcRequest = { jsonrpc: "2.0", id: this.#nextId++, method, params };
    return new Promise((resolve, reject) => {
      this.#pending.set(request.id, { resolve, reject });
      this.#writer.write(request).catch(() => this.#fail("stopped listening"));
    });
  }

  #settle({ id, result, error }: RpcResponse): void {
    const request = this.#pending.get(id);
    this.#pending.delete(id);
    if (error) request?.reject(new Error(error.message));
    else request?.resolve(result);
  }

  /** Rejects every request, now and from now on, with the first cause. */
  #fail(cause: string): void {
    this.#failure ??= new CompilerError(
      `The TypeScript compiler's process ${cause}, so the examples could not be checked. Run again; if it recurs, try --compiler project.`,
    );
    for (const { reject } of this.#pending.values()) reject(this.#failure);
    this.#pending.clear();
  }
}

/** As `tsc` decides it: by whether its own file can be found with the case of each letter changed. */
function isFileSystemCaseSensitive(): boolean {
  if (process.platform === "win32") return false;
  const swapCase = (letter: string): string => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase());
  return !existsSync(fileURLToPath(import.meta.url).replace(/[a-z]/gi, swapCase));
}
