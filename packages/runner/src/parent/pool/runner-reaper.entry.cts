// The reaper, for a system with no POSIX shell.
let heard = "";

process.stdin.setEncoding("utf8");
process.stdin.on("data", (text: string) => (heard += text));
process.stdin.on("close", () => {
  for (const group of heard.split("\n").at(-2)?.match(/\d+/g) ?? []) {
    try {
      process.kill(-Number(group), "SIGKILL");
    } catch {
      // It has gone by itself.
    }
  }
  process.getBuiltinModule("node:fs").rmSync(process.argv[2]!, { recursive: true, force: true, maxRetries: 10 });
});
