// Runs the built product under Windows Node, in Wine, on Debian.
//
//   node scripts/wine/run.js               tests the verdict fixtures
//   node scripts/wine/run.js ARGUMENT...   runs `doctest ARGUMENT...` in the working directory
//
// WINDOWS_NODE chooses the version of Node. The default is 20, since 24 does not start under Debian 12's Wine 8.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { setUpWine } from "./set-up.js";

const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));

const { node, command } = setUpWine(process.env.WINDOWS_NODE ?? "20");
console.error(`Windows Node: ${node}\nThe command:  ${command}`);

const args = process.argv.slice(2);
const { status, error } = args.length > 0 ? spawnSync(node, [command, ...args], { stdio: "inherit" }) : testFixtures();
if (error) throw error;
process.exitCode = status ?? 1;

/** The tests themselves run on Linux, and start the command under Wine. */
function testFixtures() {
  const env = { ...process.env, TSKEPTIC_TEST_NODE: node, TSKEPTIC_TEST_COMMAND: command };
  const tests = ["test/e2e/verdicts.test.js", "--match", "*bundled compiler"];
  return spawnSync("npx", ["ava", ...tests], { cwd: REPOSITORY, env, stdio: "inherit" });
}
