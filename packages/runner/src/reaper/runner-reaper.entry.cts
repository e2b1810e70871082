// Runs in a process of its own, which `parent/pool/reaper.ts` starts where there is no POSIX shell. Each line of its
// input lists the process groups that are alive. When the input closes, it kills the groups of the last whole line and
// removes the folder that is its argument.
const scratchFolder = process.argv[2];
if (scratchFolder === undefined) throw new Error("The reaper must be given a scratch folder");

function killGroup(group: number): void {
  try {
    process.kill(-group, "SIGKILL");
  } catch (error) {
    // The group has already gone. macOS gives EPERM for one that has only zombies.
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ESRCH" && code !== "EPERM") throw error;
  }
}

let input = "";
process.stdin.setEncoding("utf8");
process.stdin.on("data", (text: string) => {
  input += text;
});
process.stdin.on("close", () => {
  const lastLine = input.split("\n").at(-2);
  for (const group of lastLine?.match(/\d+/g) ?? []) killGroup(Number(group));
  process.getBuiltinModule("node:fs").rmSync(scratchFolder, { recursive: true, force: true, maxRetries: 10 });
});
