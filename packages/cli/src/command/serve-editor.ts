// `--lsp`: gives the language server this process's standard streams.
import { Writable } from "node:stream";
import { UsageError } from "@tskeptic/core";
import { serve } from "@tskeptic/lsp";
import { VERDICT_FLAGS, type Flags } from "@tskeptic/service";
import { flagOf, FLAGS } from "@tskeptic/service/options";
import type { Terminal } from "../terminal/terminal.ts";
import { versionText } from "./about.ts";

const TAKEN: readonly string[] = [...VERDICT_FLAGS, "testThreads", "denyWarnings", "lsp"];

/** Returns the exit code. */
export function serveEditor(flags: Flags, { cwd = process.cwd(), signal }: Terminal): Promise<number> {
  const refused = FLAGS.find(({ name }) => name in flags && !TAKEN.includes(name));
  if (refused) throw new UsageError(`--lsp cannot go with ${flagOf(refused.name)}. Leave one out.`);
  if (flags.paths?.length) throw new UsageError("--lsp takes no paths, since the editor says what is open.");
  const options = { ...flags, lsp: undefined, paths: undefined, signal: undefined };
  const version = versionText().trim();
  return serve({ input: process.stdin, output: takeStandardOutput(), flags: options, cwd, version, signal });
}

/** From now on, whatever else prints, such as a plugin of Vite, goes to standard error and cannot break a message. */
function takeStandardOutput(): Writable {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  stdout.write = stderr.write.bind(stderr);
  return new Writable({ write: (chunk: Buffer, _, done) => write(chunk, done) });
}
