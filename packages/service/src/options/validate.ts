import { nearMiss, UsageError, type JsonObject } from "@tskeptic/core";
import { flagOf, FLAGS, SETTINGS, type NamedDeclaration } from "./declarations.ts";
import type { Options, Settings } from "./options.ts";
import type { ValueType } from "./value-types.ts";

/** Checks the `doctest` field of the package.json at `path`, and gives it in its normal form. */
export function readSettings(field: JsonObject, path: string): Settings {
  return validateFields(field, SETTINGS, (name) => `setting "${name}" under "doctest" in ${path}`);
}

/** Checks what a caller gave to `doctest()`, and gives it in its normal form. */
export function validateOptions({ cwd, paths, signal, onEvent, ...flags }: Options): Options {
  if (paths !== undefined && !isListOfStrings(paths)) {
    throw new UsageError('The option "paths" must be a list of strings.');
  }
  refuseClashes(flags);
  return { cwd, paths, signal, onEvent, ...validateFields(flags, FLAGS, (name) => `option "${name}"`) };
}

function refuseClashes(flags: Options): void {
  if (flags.dryRun && !flags.fix) throw new UsageError("--dry-run shows what --fix would do. Give --fix too.");
  const writing = flags.dryRun
    ? (["update", "accept", "updateBaseline"] as const).find((name) => flags[name])
    : undefined;
  if (writing) {
    throw new UsageError(`--dry-run writes nothing, so it cannot go with ${flagOf(writing)}. Leave one out.`);
  }
  if (flags.against !== undefined && (flags.accept || flags.updateBaseline)) {
    throw new UsageError(
      "--against takes the place of the baseline file, so it cannot write one. Leave it out to do that.",
    );
  }
  if (flags.fix && flags.list) throw new UsageError("--list tests nothing, so it cannot go with --fix. Leave one out.");
}

/** Gives a value in its normal form, or throws a `UsageError`. `label` names the option as its user wrote it. */
export function validateValue(type: ValueType, value: unknown, label: string): unknown {
  const normal = type.normalize(value);
  if (normal === undefined) throw new UsageError(`${label} must be ${type.expected}, not ${JSON.stringify(value)}.`);
  return normal;
}

function validateFields(
  given: object,
  declarations: readonly NamedDeclaration[],
  describe: (name: string) => string,
): object {
  const valid: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || name === "$schema") continue;
    const declaration = declarations.find((known) => known.name === name);
    if (!declaration) throw new UsageError(`There is no ${describe(name)}. ${suggestName(name, declarations)}`);
    valid[name] = validateValue(declaration.type, value, `The ${describe(name)}`);
  }
  return valid;
}

function suggestName(unknownName: string, declarations: readonly NamedDeclaration[]): string {
  const names = declarations.map(({ name }) => name);
  const camelCase = unknownName.replace(/[-_](.)/g, (_, letter: string) => letter.toUpperCase());
  const meant = nearMiss(camelCase, names);
  return meant ? `Did you mean "${meant}"?` : `There are: ${names.join(", ")}.`;
}

export function isListOfStrings(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}
