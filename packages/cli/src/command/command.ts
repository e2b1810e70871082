import { parseFlags } from "../options/parse-flags.ts";
import { runOnce } from "../run/run.ts";
import { Project } from "../project/project.ts";
import { about } from "./about.ts";
import { createOutputs } from "../terminal/outputs.ts";
import { explain, type Terminal } from "../terminal/terminal.ts";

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
