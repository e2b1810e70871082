import { VERDICT_FLAGS } from "@tskeptic/service";
import { DECLARATIONS, flagOf } from "@tskeptic/service/options";
import type { Options } from "tskeptic/service";

const SELECTION_FLAGS = ["filter", "exact", "skip", "package", "changed", "shard"] as const;

type FlagName = (typeof VERDICT_FLAGS | typeof SELECTION_FLAGS)[number] | "against";

/** How each package manager other than npm runs an installed command. */
const LAUNCHERS = new Map([
  ["pnpm", ["pnpm", "exec"]],
  ["yarn", ["yarn", "exec"]],
  ["bun", ["bunx"]],
]);

/** The start of a command that tests one example as this run does, under the package manager that began it. */
export function rerunWords(flags: Options, env: NodeJS.ProcessEnv): string[] {
  const given = { ...flags, includeIgnored: flags.includeIgnored ?? flags.ignored };
  return [...launcherOf(env), "doctest", ...wordsFor([...VERDICT_FLAGS, "against"], given)];
}

/** The rest of a command that tests the same examples as this run. */
export function selectionWords(flags: Options): string[] {
  return [...(flags.paths ?? []), ...wordsFor(SELECTION_FLAGS, flags)];
}

function wordsFor(names: readonly FlagName[], given: Options): string[] {
  return names.flatMap((name) => {
    const takesValue = DECLARATIONS[name].type.placeholder !== undefined;
    const values = [given[name] ?? []].flat();
    return values.map((value) => (takesValue && value !== true ? `${flagOf(name)}=${value}` : flagOf(name)));
  });
}

/** Every package manager sets a user agent such as `pnpm/10.0.0 npm/? node/v20.19.0`. */
function launcherOf(env: NodeJS.ProcessEnv): string[] {
  const manager = env.npm_config_user_agent?.match(/^\w+/)?.[0];
  const launcher = manager === undefined ? undefined : LAUNCHERS.get(manager);
  return launcher ?? ["npx"];
}
