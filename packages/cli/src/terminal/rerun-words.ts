import { DECLARATIONS, flagOf } from "../options/declarations.ts";
import type { Project } from "../project/project.ts";

/** The flags that can change one example's verdict. */
const CARRIED = [
  "includeIgnored",
  "noRun",
  "tsconfig",
  "compiler",
  "packed",
  "timeout",
  "network",
  "runtool",
  "runtoolArg",
] as const;

/** The start of a command that tests one example as this run does, under the package manager that began it. */
export function rerunWords({ flags }: Project, env: NodeJS.ProcessEnv): string[] {
  const manager = /^\w+/.exec(env.npm_config_user_agent ?? "")?.[0] ?? "";
  const launcher = { pnpm: ["pnpm", "exec"], yarn: ["yarn", "exec"], bun: ["bunx"] }[manager] ?? ["npx"];
  const given = { ...flags, includeIgnored: flags.includeIgnored ?? flags.ignored };
  const words = CARRIED.flatMap((name) =>
    [given[name] ?? []]
      .flat()
      .map((value) => (DECLARATIONS[name].type.placeholder ? `${flagOf(name)}=${value}` : flagOf(name))),
  );
  return [...launcher, "doctest", ...words];
}
