import { execFileSync } from "node:child_process";
import { doctest, fence, project } from "./project.js";

const IDENTITY = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];

export const section = (title, code, info) => `# ${title}\n\n${fence(code, info)}\n`;

export function gitIn(cwd) {
  return (...args) => execFileSync("git", [...IDENTITY, ...args], { cwd, encoding: "utf8", stdio: "pipe" });
}

/** A project whose files are all committed. `affected` gives the titles of the examples that `--changed` selects. */
export function repository(t, files) {
  const made = project(t, { ".gitignore": "node_modules\n", ...files });
  const git = gitIn(made.root);
  const commit = () => {
    git("add", "--all");
    git("commit", "--allow-empty", "--message", "Edit");
  };
  git("init", "--initial-branch", "main");
  commit();
  const affected = async (options) => {
    const { listed } = await doctest({ cwd: made.root, changed: true, list: true, noCache: true, ...options });
    return listed.map(({ name }) => /- (.*) \(line/.exec(name)[1]);
  };
  /** What some edits affect. They are then undone. */
  const after = async (edits, options) => {
    made.write(edits);
    const titles = await affected(options);
    git("reset", "--hard");
    git("clean", "-dff");
    return titles;
  };
  return { ...made, git, commit, affected, after };
}
