import { runOnce, type Services } from "@tskeptic/service";
import { helpText } from "./help.ts";
import { parseFlags } from "./parse-flags.ts";
import { createOutputs } from "../terminal/outputs.ts";
import { printError, type Terminal } from "../terminal/terminal.ts";
import { versionText } from "./about.ts";

const EXIT_CODES = { ok: 0, failed: 1, error: 2 };

/** Runs the command, and returns its exit code. Whatever is thrown is printed here. Tests lend it their `services`. */
export async function command(args: readonly string[], terminal: Terminal, services?: Services): Promise<number> {
  const { stdout, env, cwd, signal } = terminal;
  try {
    const flags = { ...parseFlags(args), cwd, signal };
    if (flags.help || flags.version) {
      stdout.write(flags.help ? helpText() : versionText());
      return EXIT_CODES.ok;
    }
    if (flags.watch) {
      // Loaded on demand, so that a single run does not load the file watcher.
      const { watch } = await import("../watch/watch.ts");
      return (await watch(flags, terminal)) ? EXIT_CODES.ok : EXIT_CODES.failed;
    }
    const report = await runOnce(flags, { services, reporterFor: (project) => createOutputs(project, stdout, env) });
    return report.ok ? EXIT_CODES.ok : EXIT_CODES.failed;
  } catch (error) {
    // An interrupted run rejects with the signal's reason, which is no news to the user.
    if (!signal.aborted) printError(error, terminal);
    return EXIT_CODES.error;
  }
}
