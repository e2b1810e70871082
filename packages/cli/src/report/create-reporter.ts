import type { Report, Reporter, ReporterContext, ReporterName } from "tskeptic/service";
import { formatGithub } from "./reporters/github.ts";
import { createHumanReporter } from "./reporters/human.ts";
import { formatJunit } from "./reporters/junit.ts";
import { barProgress, dotProgress, lineProgress } from "./reporters/progress.ts";
import { formatSarif } from "./reporters/sarif.ts";
import { formatTap } from "./reporters/tap.ts";
import { printableJson } from "./text/printable.ts";

/**
 * Makes a function that turns the events of a run into text. It can serve one run after another.
 *
 * @example
 * ```ts no_run
 * import { createReporter, doctest } from "tskeptic";
 *
 * const onEvent = createReporter("tap", {
 *   sink: process.stdout,
 *   cwd: process.cwd(),
 *   env: process.env,
 *   rerun: ["npx", "doctest"],
 *   readDocument: () => undefined,
 *   showOutput: false,
 *   showUnchecked: false,
 * });
 * await doctest({ onEvent });
 * ```
 */
export function createReporter(name: ReporterName, context: ReporterContext): Reporter {
  const atEnd =
    (format: (report: Report, context: ReporterContext) => string): Reporter =>
    (event) => {
      if (event.type === "end") context.sink.write(format(event.report, context));
    };

  switch (name) {
    case "default":
      return createHumanReporter(context, canRedraw(context) ? barProgress : lineProgress);
    case "dot":
      return createHumanReporter(context, dotProgress);
    case "json":
      return atEnd((report) => `${printableJson(report, context.sink.isTTY ? 2 : undefined)}\n`);
    case "junit":
      return atEnd(formatJunit);
    case "tap":
      return atEnd(formatTap);
    case "github":
      return atEnd(formatGithub);
    case "sarif":
      return atEnd(formatSarif);
  }
}

/** Some CI services offer a terminal, yet keep every redrawn line in their log. */
export function canRedraw({ sink, env }: Pick<ReporterContext, "sink" | "env">): boolean {
  const inCi = !["", "0", "false"].includes(env.CI ?? "");
  return sink.isTTY === true && env.TERM !== "dumb" && !inCi;
}
