import type { Keyboard } from "../terminal/terminal.ts";

export const KEYS = [
  { key: "a", command: "all", does: "rerun all" },
  { key: "f", command: "failures", does: "rerun failures" },
  { key: "u", command: "accept", does: "accept" },
  { key: "q", command: "quit", does: "quit" },
] as const;

export type Command = (typeof KEYS)[number]["command"];

const ENTER = "\r";
const CTRL_C = "\x03";
const CTRL_D = "\x04";
const CTRL_Z = "\x1a";
const SYNONYMS = new Map([
  [ENTER, "a"],
  [CTRL_D, "q"],
]);

/** Calls `onCommand` for each key that is one, until the returned function is called. */
export function listenForKeys(keyboard: Keyboard, onCommand: (command: Command) => void): () => void {
  // A paste or an arrow key comes as several characters at once, and is no command.
  const onData = (data: Buffer | string): void => {
    const typed = String(data);
    // In raw mode the terminal sends no signal for these two.
    if (typed.includes(CTRL_C)) process.kill(process.pid, "SIGINT");
    if (typed === CTRL_Z) suspend(keyboard);
    const meant = SYNONYMS.get(typed) ?? typed;
    const command = KEYS.find(({ key }) => key === meant)?.command;
    if (command) onCommand(command);
  };
  keyboard.setRawMode(true);
  keyboard.on("data", onData);
  return () => {
    keyboard.off("data", onData);
    keyboard.setRawMode(false);
    keyboard.pause();
  };
}

/** Stops the whole job, as the terminal would, so that the shell comes back even from under a package manager. */
function suspend(keyboard: Keyboard): void {
  if (process.platform === "win32") return;
  keyboard.setRawMode(false);
  process.once("SIGCONT", () => keyboard.setRawMode(true));
  process.kill(0, "SIGTSTP");
}
