// Times the built `doctest` beside the compiler alone and other tools. It prints the figures as Markdown, for
// docs/speed.md, and then how they stand to the targets. Progress goes to stderr.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { measureCheckout } from "./checkout/measure.js";
import { Figures } from "./figures.js";
import { conditions, formatFigures } from "./markdown.js";
import { measure } from "./measure.js";
import { readOptions, USAGE } from "./options.js";
import { formatTargets, GENERATED_TARGETS } from "./targets.js";
import { DOCTEST } from "./tools.js";

async function measureGenerated(options, figures) {
  const scratch = mkdtempSync(join(tmpdir(), "tskeptic-bench-"));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  await measure(options, scratch, figures);
  const targets = formatTargets(GENERATED_TARGETS, (id, size) => figures.get(id, size) ?? NaN);
  return [formatFigures(figures), targets].filter(Boolean).join("\n\n");
}

async function main() {
  const options = readOptions();
  if (options.help) return console.log(USAGE);
  if (!existsSync(DOCTEST)) throw new Error("There is no build to time. Run `npm run build` first.");
  // A signal would otherwise end the process without its "exit" event, on which files are restored.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }

  const figures = new Figures();
  console.log(conditions(options.runs));
  for (const checkout of options.checkouts) console.log(`\n${await measureCheckout(checkout, options, figures)}`);
  if (options.checkouts.length === 0) console.log(`\n${await measureGenerated(options, figures)}`);
  if (figures.errors.length > 0) throw new Error(`\nNot measured:\n\n${figures.errors.join("\n\n")}`);
}

await main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
