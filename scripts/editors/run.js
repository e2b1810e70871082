// Tries the packed tarball in real editors. CONTRIBUTING.md says what must be installed.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { tryNeovim } from "./neovim.js";
import { layOutSample } from "./sample.js";
import { tryVsCode } from "./vscode.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const { values } = parseArgs({
  options: { only: { type: "string" }, scenario: { type: "string" }, screenshots: { type: "string" } },
});
const given = (path) => resolve(process.env.INIT_CWD ?? ".", path);

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tskeptic-editors-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const screenshots = values.screenshots ? given(values.screenshots) : scratch;
mkdirSync(screenshots, { recursive: true });

const scenario = values.scenario
  ? JSON.parse(readFileSync(given(values.scenario), "utf8"))
  : layOutSample(scratch, ROOT);
if (values.only !== "vscode") tryNeovim(scenario, { scratch, manual: join(ROOT, "docs/editors.md") });
if (values.only !== "neovim") {
  const extension = join(scratch, "tskeptic.vsix");
  execFileSync(process.execPath, [join(ROOT, "scripts/vscode/run.js"), extension]);
  await tryVsCode(scenario, { scratch, extension, screenshots });
}
console.log("All steps passed.");
