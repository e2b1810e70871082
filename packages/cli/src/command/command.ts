import { runOnce, type Project, type Services } from "@tskeptic/service";
import type { Reporter } from "tskeptic/service";
import { escapeControls } from "../report/text/printable.ts";
import { isStdoutParsed } from "../terminal/destinations.ts";
import { helpText } from "./help.ts";
import { parseFlags } from "./parse-flags.ts";
import { createOutputs } from "../terminal/outputs.ts";
import { printError, type Terminal } from "../terminal/terminal.ts";
import { versionText } from "./about.ts";

const EXIT_CODES = { ok: 0, failed: 1, error: 2 };

/** Runs the command, and returns its exit code. Whatever is thrown is printed here. Tests lend it their `services`. */
export async function command(args: readonly string[], terminal: Terminal, services?: Services): Promise<number> {
  const { stdout, cwd, signal } = terminal;
  try {
    const flags = { ...parseFlags(args), cwd, signal };
    if (flags.help || flags.version) {
      stdout.write(flags.help ? helpText() : versionText());
      return EXIT_CODES.ok;
    }
    if (flags.lsp) {
      const { serveEditor } = await import("./serve-editor.ts");
      return await serveEditor(flags, terminal);
    }
    if (flags.watch) {
      // Loaded on demand, so that a single run does not load the file watcher.
      const { watch } = await import("../watch/watch.ts");
      return (await watch(flags, terminal)) ? EXIT_CODES.ok : EXIT_CODES.failed;
    }
    const report = await runOnce(flags, { services, reporterFor: (project) => reporterFor(project, terminal) });
    return report.ok ? EXIT_CODES.ok : EXIT_CODES.failed;
  } catch (error) {
    // An interrupted run rejects with the signal's reason, which is no news to the user.
    if (!signal.aborted) printError(error, terminal);
    return EXIT_CODES.error;
  }
}

/** Under `--dry-run`, standard output has the diff alone, unless a program reads a report there. */
function reporterFor(project: Project, { stdout, stderr, env }: Terminal): Reporter {
  if (!project.flags.dryRun || isStdoutParsed(project.settingsOf())) return createOutputs(project, stdout, env);
  const outputs = createOutputs(project, stderr, env);
  return (event) => {
    const diff = event.type === "end" ? event.report.mended?.diff : undefined;
    if (diff) stdout.write(stdout.isTTY ? escapeControls(diff.replaceAll("\r\n", "\n")) : diff);
    outputs(event);
  };
}
