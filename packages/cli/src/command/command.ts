import { CompilerError, UsageError } from "@tskeptic/core";
import { parseFlags } from "../options/parse-flags.ts";
import { runOnce } from "../pipeline/run.ts";
import { Project } from "../pipeline/project.ts";
import type { Sink } from "../report/reporter.ts";
import { about } from "./about.ts";
import { createOutputs } from "./outputs.ts";

export interface Terminal {
  stdout: Sink;
  stderr: Sink;
  env: NodeJS.ProcessEnv;
  signal: AbortSignal;
}

/** Runs the command, and returns its exit code. */
export async function command(args: readonly string[], terminal: Terminal): Promise<number> {
  const { stdout, env, signal } = terminal;
  try {
    const flags = { ...parseFlags(args), signal };
    if (flags.help || flags.version) return (stdout.write(about(flags.help ? "--help" : "--version")!), 0);
    if (flags.watch) return await (await import("../watch/watch.ts")).watch(flags, terminal);
    const project = await Project.load(flags);
    const { ok } = await runOnce(project, { ...flags, onEvent: createOutputs(project, stdout, env) });
    return ok ? 0 : 1;
  } catch (error) {
    if (!signal.aborted) explain(error, terminal);
    return 2;
  }
}

/** Only a fault of our own is told with its stack. */
export function explain(error: unknown, { stderr }: Terminal): void {
  const expected = error instanceof UsageError || error instanceof CompilerError;
  stderr.write(
    `doctest: ${expected ? error.message : `an internal error, which is a bug in tskeptic:\n${(error as Error).stack}`}\n`,
  );
}
