// Runs the manual's recipe, as it is printed there, in a headless Neovim. No file of the project is written.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export function tryNeovim(scenario, { scratch, manual }) {
  const [, recipe] = /^```lua\n([^]*?)^```/m.exec(readFileSync(manual, "utf8"));
  const init = join(scratch, "init.lua");
  writeFileSync(init, recipe);
  const steps = fileURLToPath(new URL("neovim.lua", import.meta.url));
  const env = { ...process.env, XDG_STATE_HOME: scratch, XDG_CONFIG_HOME: scratch, SCENARIO: JSON.stringify(scenario) };
  execFileSync("nvim", ["--headless", "-n", "-i", "NONE", "-u", init, "-l", steps], {
    cwd: scratch,
    env,
    stdio: "inherit",
  });
}
