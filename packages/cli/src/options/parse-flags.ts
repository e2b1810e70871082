import { parseArgs } from "node:util";
import { nearMiss, UsageError } from "@tskeptic/core";
import { ALL_DECLARATIONS, flagOf } from "./declarations.ts";
import type { Flags } from "./options.ts";
import { accepted } from "./validate.ts";

const BY_FLAG = new Map(
  ALL_DECLARATIONS.filter(([, { group }]) => group).map(([name, declaration]) => [flagOf(name), { name, declaration }]),
);

export function parseFlags(args: readonly string[]): Flags {
  const options = Object.fromEntries(
    [...BY_FLAG].map(([flag, { declaration }]) => [
      flag.slice(2),
      {
        type: declaration.type.placeholder ? "string" : "boolean",
        ...(declaration.short && { short: declaration.short }),
      } as const,
    ]),
  );
  // pnpm hands on the `--` that npm needs before a script's flags.
  const words = args.filter((word, index) => word !== "--" || !/^--\w/.test(args[index + 1] ?? ""));
  const flags: Record<string, unknown> & { paths: string[]; reporter?: string[] } = { paths: [] };
  for (const token of parseArgs({ args: words, options, strict: false, tokens: true }).tokens) {
    if (token.kind === "positional") flags.paths.push(token.value);
    if (token.kind !== "option") continue;
    const { name, declaration } = BY_FLAG.get(`--${token.name}`) ?? unknown(token.rawName);
    const { placeholder, repeats, fromText } = declaration.type;
    if (!placeholder && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value.`);
    const isFlag = !token.inlineValue && name !== "runtoolArg" && BY_FLAG.has(token.value ?? "");
    if (placeholder && (token.value === undefined || isFlag))
      throw new UsageError(`${token.rawName} needs a value, as in ${token.rawName} ${placeholder}.`);

    const text = name === "outputFile" ? forLatestReporter(token.value!, flags.reporter) : token.value;
    const value = text === undefined || accepted(declaration, fromText?.(text) ?? text, token.rawName);
    flags[name] = repeats ? [flags[name] ?? [], value].flat() : value;
  }
  return flags as Flags;
}

function forLatestReporter(file: string, reporters: readonly string[] = []): string {
  return reporters.length === 0 || /^[a-z]+=/.test(file) ? file : `${reporters.at(-1)}=${file}`;
}

function unknown(flag: string): never {
  const meant = nearMiss(flagOf(flag.replace(/^-+/, "")), [...BY_FLAG.keys()]);
  throw new UsageError(`There is no flag ${flag}. ${meant ? `Did you mean ${meant}?` : "doctest --help lists them."}`);
}
