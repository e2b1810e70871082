// AVA loads this before each test file.
import { register } from "node:module";
import test from "ava";

// Neither CI's variables nor the package manager's may change what the command prints, or what an example sees.
for (const name of Object.keys(process.env)) {
  if (/^(CI$|GITHUB_|npm_|FORCE_COLOR|NODE_ENV)/.test(name)) delete process.env[name];
}

// The test files keep every core busy already, so the compiler's own threads would only cost time.
process.env.GOMAXPROCS = "1";

// The hooks are not given by a flag, which the processes and threads that a test starts would inherit.
register("./source-hooks.js", import.meta.url, { data: test.meta.file });

// The tests run the same code as the command, and gain as much from its settings of V8's.
const { tuneEngine } = await import("../../packages/cli/src/command/engine.ts");
tuneEngine();
