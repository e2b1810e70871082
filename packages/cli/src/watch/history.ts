import { basename } from "node:path";
import {
  digest,
  runningFiles,
  specifiersIn,
  templateFilesOf,
  type Resolver,
  type Source,
  type Unit,
} from "@tskeptic/core";
import type { Candidate } from "../project/candidate.ts";
import type { Dependencies } from "./dependencies.ts";
import { overlaps, type Impact } from "./impact.ts";

const NAMED_IMPORT = /\bimport\s+(?:type\s+)?\{([\w$\s,]*)\}\s*from\s*["']([^"'\n]+)["']/g;

/** An example as it last ran. */
export interface Entry {
  candidate: Candidate;
  unit: Unit | undefined;
  failed: boolean;
  /** The files that it imports, and which of their names; unset, any. */
  uses?: { file: string; names?: string[] }[];
}

/** All in its own document that an example's verdict depends on. Its line is not among that. */
export function fingerprintOf({ path, example, extraction }: Source): string {
  const { code, language, attributes, symbol, output, twoslash, invalid } = example;
  const earlier = extraction.examples
    .slice(0, extraction.examples.indexOf(example))
    .filter((other) => attributes.continues ?? other.attributes.file);
  const support = [
    ...extraction.setups,
    ...extraction.templates,
    ...extraction.data,
    ...earlier,
    ...(twoslash?.files ?? []),
  ];
  const facts = [
    language,
    attributes,
    symbol,
    output?.text,
    invalid?.message,
    earlier.map((other) => other.attributes),
  ];
  return digest([path, code.text, JSON.stringify(facts), ...support.map((item) => item.code.text)]);
}

/** Works out what an entry imports, unless that is known. */
export function traceUses(entry: Entry, dependencies: Dependencies, resolver: Resolver): void {
  entry.uses ??= (entry.unit ? runningFiles(entry.unit) : []).flatMap(({ path, text }) => {
    const use = (specifier: string, names?: string[]): NonNullable<Entry["uses"]> =>
      dependencies.follow(specifier, path, resolver).map((file) => ({ file, names }));
    const named = Array.from(text.matchAll(NAMED_IMPORT), ([, clause, specifier]) =>
      use(specifier!, clause!.match(/[\w$]+/g) ?? undefined),
    );
    return [...named, ...specifiersIn(text.replace(NAMED_IMPORT, "")).map((specifier) => use(specifier))].flat();
  });
}

/** `data` are changed files that nothing imports: an example is taken to read one if it mentions its name. */
export function isAffected(
  { candidate, unit, uses = [] }: Entry,
  impact: Impact,
  changed: ReadonlySet<string>,
  data: readonly string[],
): boolean {
  const { path, example } = candidate;
  const text = unit?.main.text ?? example.code.text;
  return (
    uses.some(({ file, names }) => overlaps(impact.files.get(file), names)) ||
    (unit?.copy !== undefined && impact.files.has(path)) ||
    (example.attributes.template !== undefined && templateFilesOf(path).some((file) => changed.has(file))) ||
    (unit?.main.segments.some(({ file }) => file !== path && changed.has(file)) ?? false) ||
    (impact.names.size > 0 && text.split(/[^\p{ID_Continue}$]+/u).some((word) => impact.names.has(word))) ||
    data.some((file) => text.includes(basename(file)))
  );
}
