import { parseArgs, type ParseArgsConfig } from "node:util";
import { nearMiss, UsageError } from "@tskeptic/core";
import { validateValue, type Flags } from "@tskeptic/service";
import { flagOf, FLAGS, type NamedDeclaration } from "@tskeptic/service/options";

const BY_FLAG = new Map(FLAGS.map((declaration) => [flagOf(declaration.name), declaration]));

/** One flag on the command line, as `parseArgs` gives it. */
interface FlagToken {
  name: string;
  /** As the user wrote it, such as `-h`. */
  rawName: string;
  value: string | undefined;
  /** The value was joined to the flag with `=`. */
  inlineValue: boolean | undefined;
}

/** Reads the command's arguments. It throws a `UsageError` for an unknown flag or a bad value. */
export function parseFlags(args: readonly string[]): Flags {
  // Not strict, since the messages for mistakes are our own.
  const { tokens } = parseArgs({
    args: withoutSeparators(args),
    options: parserOptions(),
    strict: false,
    tokens: true,
  });
  const flags: Flags & Record<string, unknown> & { paths: string[] } = { paths: [] };
  // An optional value is not declared to `parseArgs`, which would take the next flag for it.
  let takenValue: unknown;
  for (const [index, token] of tokens.entries()) {
    if (token.kind === "positional" && token !== takenValue) flags.paths.push(token.value);
    if (token.kind !== "option") continue;
    const declaration = declarationOf(token);
    const { name, type } = declaration;
    const next = tokens[index + 1];
    const following = type.isOptional && !token.inlineValue && next?.kind === "positional" ? next : undefined;
    takenValue = following;
    const value = valueOf({ ...token, value: following?.value ?? token.value }, declaration, flags.reporter?.at(-1));
    flags[name] = type.repeats ? [flags[name] ?? [], value].flat() : value;
  }
  return flags;
}

/** Drops each `--` that comes before a flag. npm needs one before a script's flags, and pnpm passes it on to us. */
function withoutSeparators(args: readonly string[]): string[] {
  return args.filter((word, index) => {
    const precedesFlag = /^--\w/.test(args[index + 1] ?? "");
    return !(word === "--" && precedesFlag);
  });
}

function parserOptions(): ParseArgsConfig["options"] {
  const options: ParseArgsConfig["options"] = {};
  for (const [flag, { type, short }] of BY_FLAG) {
    options[flag.slice("--".length)] = {
      type: type.placeholder && !type.isOptional ? "string" : "boolean",
      ...(short && { short }),
    };
  }
  return options;
}

function declarationOf({ name, rawName }: FlagToken): NamedDeclaration {
  const declaration = BY_FLAG.get(`--${name}`);
  if (declaration) return declaration;
  const meant = nearMiss(flagOf(rawName.replace(/^-+/, "")), [...BY_FLAG.keys()]);
  const cure = meant ? `Did you mean ${meant}?` : "doctest --help lists them.";
  throw new UsageError(`There is no flag ${rawName}. ${cure}`);
}

function valueOf(token: FlagToken, { name, type }: NamedDeclaration, lastReporter: string | undefined): unknown {
  const { rawName, value, inlineValue } = token;
  if (type.isOptional && value === undefined) return true;
  if (!type.placeholder) {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    return true;
  }
  // In `--filter --list` the value was forgotten. An argument for another program may well look like a flag of ours.
  const mayLookLikeFlag = inlineValue === true || name === "runtoolArg";
  if (value === undefined || (BY_FLAG.has(value) && !mayLookLikeFlag)) {
    throw new UsageError(`${rawName} needs a value, as in ${rawName} ${type.placeholder}.`);
  }
  const text = name === "outputFile" ? withReporterName(value, lastReporter) : value;
  return validateValue(type, type.fromText?.(text) ?? text, rawName);
}

/** A bare `--output-file FILE` belongs to the `--reporter` before it, so it becomes `NAME=FILE` while that is known. */
function withReporterName(file: string, lastReporter: string | undefined): string {
  const namesReporter = /^[a-z]+=/.test(file);
  return namesReporter || lastReporter === undefined ? file : `${lastReporter}=${file}`;
}
