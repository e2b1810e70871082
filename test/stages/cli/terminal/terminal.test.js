import test from "ava";
import { Project } from "../../../../packages/service/src/project/project.ts";
import { chooseDestinations } from "../../../../packages/cli/src/terminal/destinations.ts";
import { createOutputs } from "../../../../packages/cli/src/terminal/outputs.ts";
import { rerunWords } from "../../../../packages/cli/src/terminal/rerun-words.ts";
import { printError } from "../../../../packages/cli/src/terminal/terminal.ts";
import { UsageError } from "../../../../packages/core/src/index.ts";
import { project } from "../../../support/project.js";
import { example, report } from "../report/_reports.js";

const destinations = (options, env = {}) =>
  Array.from(chooseDestinations(options, env), ([name, file]) => (file ? `${name}=${file}` : name));

test("the default reporter joins when nothing else prints", (t) => {
  t.deepEqual(destinations({}), ["default"]);
  t.deepEqual(destinations({ reporter: ["junit"], outputFile: ["a.xml"] }), ["junit=a.xml", "default"]);
  t.deepEqual(destinations({ outputFile: ["default=a.txt"] }), ["default=a.txt"]);
  t.deepEqual(destinations({ reporter: ["github"] }), ["github"]);
});

test("GitHub's reporter joins under Actions, unless a program reads the output", (t) => {
  const env = { GITHUB_ACTIONS: "true" };
  t.deepEqual(destinations({}, env), ["default", "github"]);
  t.deepEqual(destinations({ reporter: ["json"] }, env), ["json"]);
});

test("destinations that conflict are usage errors", (t) => {
  const refuses = (options, message) => t.throws(() => destinations(options), { name: "UsageError", message });
  refuses({ outputFile: ["a"] }, /needs a reporter/);
  refuses({ reporter: ["tap"], outputFile: ["a", "tap=b"] }, /tap reporter is given two files/);
  refuses({ reporter: ["dot", "tap"] }, /dot and tap reporters cannot share/);
});

test("a report's file has no colours, and one that cannot be written is a usage error", async (t) => {
  const { root, read } = project(t);
  const writeTo = async (file) => {
    const loaded = await Project.load({ cwd: root, outputFile: [`default=${file}`] });
    const reporter = createOutputs(loaded, { write: () => t.fail() }, { FORCE_COLOR: "1" });
    reporter({ type: "end", report: report([example()]) });
  };
  await writeTo("new/report.txt");
  t.regex(read("new/report.txt"), /^ok: 1 passed/m);
  await t.throwsAsync(writeTo("src"), { name: "UsageError", message: /is a folder/ });
  await t.throwsAsync(writeTo("package.json/report.txt"), { name: "UsageError", message: /cannot be written/ });
});

test("the rerun command keeps the package manager and the flags that bear on a verdict", (t) => {
  const flags = { ignored: true, timeout: 5, runtoolArg: ["-a", "-b"], bail: true };
  t.is(rerunWords(flags, {}).join(" "), "npx doctest --include-ignored --timeout=5 --runtool-arg=-a --runtool-arg=-b");
  t.deepEqual(rerunWords({}, { npm_config_user_agent: "pnpm/10.0.0 npm/?" }), ["pnpm", "exec", "doctest"]);
  t.deepEqual(rerunWords({}, { npm_config_user_agent: "npm/10.0.0" }), ["npx", "doctest"]);
});

test("only an internal error is printed with its stack", (t) => {
  const printed = (error) => {
    const chunks = [];
    printError(error, { stderr: { write: (text) => chunks.push(text) } });
    return chunks.join("");
  };
  t.is(printed(new UsageError("Bad flag.")), "doctest: Bad flag.\n");
  t.regex(printed(new TypeError("Oops.")), /a bug in tskeptic:\nTypeError: Oops\.\n +at /);
  t.regex(printed("a string"), /a bug in tskeptic:\na string\n$/);
});
