import { nearMiss, UsageError, type JsonObject } from "@tskeptic/core";
import { ALL_DECLARATIONS, type Declaration } from "./declarations.ts";
import type { Options, Settings } from "./options.ts";

const SETTINGS = new Map(ALL_DECLARATIONS.filter(([, { setting }]) => setting));
const FLAGS = new Map(ALL_DECLARATIONS.filter(([, { group }]) => group));

/** `label` names the option as its user wrote it. */
export function accepted({ type }: Declaration, value: unknown, label: string): unknown {
  const normal = type.accept(value);
  if (normal === undefined) throw new UsageError(`${label} must be ${type.expected}, not ${JSON.stringify(value)}.`);
  return normal;
}

function validate(given: object, known: ReadonlyMap<string, Declaration>, noun: string, where: string): object {
  const entries = Object.entries(given).filter(([name, value]) => value !== undefined && name !== "$schema");
  return Object.fromEntries(
    entries.map(([name, value]) => {
      const declaration = known.get(name);
      if (declaration) return [name, accepted(declaration, value, `The ${noun} "${name}"${where}`)];
      const meant = nearMiss(
        name.replace(/[-_](.)/g, (_, letter: string) => letter.toUpperCase()),
        [...known.keys()],
      );
      const cure = meant ? `Did you mean "${meant}"?` : `There are: ${[...known.keys()].join(", ")}.`;
      throw new UsageError(`There is no ${noun} "${name}"${where}. ${cure}`);
    }),
  );
}

export function readSettings(field: JsonObject, path: string): Settings {
  return validate(field, SETTINGS, "setting", ` under "doctest" in ${path}`);
}

export function validateOptions({ cwd, paths, signal, onEvent, ...flags }: Options): Options {
  if (paths !== undefined && !(Array.isArray(paths) && paths.every((path) => typeof path === "string"))) {
    throw new UsageError('The option "paths" must be a list of strings.');
  }
  return { cwd, paths, signal, onEvent, ...validate(flags, FLAGS, "option", "") };
}
