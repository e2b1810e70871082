// The baseline's format: a header line, then a line for each entry, so that two branches' changes merge.
import { isObject, readDocument, statOf, UsageError, writeAtomically } from "@tskeptic/core";
import { compare } from "../model/order.ts";
import { withLock } from "./lock.ts";

export const BASELINE_NAME = "doctest-baseline.jsonl";

const HEADER = { version: 2, fragments: "accepted" };
const MERGE_CONFLICT = /^[<=>|]{7}/;

/** One known failure. Every `file` is relative to the baseline's folder, with `/`. */
export interface ExampleEntry {
  file: string;
  /** Of the example's language and code. */
  hash: string;
  /** For readers; it is no part of the key. */
  title: string;
  /** An entry from version 1 has none, and excuses any. */
  problems?: string[];
}

/** A name that a document's examples may leave undefined, or a name of the library's that they use unchecked. */
export interface NameEntry {
  file: string;
  kind: "placeholder" | "uses";
  name: string;
}

export interface BaselineEntries {
  examples: ExampleEntry[];
  names: NameEntry[];
}

export interface BaselineFile extends BaselineEntries {
  /** Version 1 does not. */
  acceptsFragments: boolean;
}

export function readBaseline(path: string): BaselineFile | undefined {
  if (!statOf(path)) return undefined;
  const { text, unreadable } = readDocument(path);
  if (unreadable) throw refusal(path, `cannot be read: ${unreadable}`);
  const lines = text.split(/\r\n?|\n/).map((line, index) => ({ line, number: index + 1 }));
  const [header, ...rows] = lines.filter(({ line }) => line.trim() !== "");
  const version = versionOf(header?.line ?? "", path);

  const file: BaselineFile = { acceptsFragments: version === HEADER.version, examples: [], names: [] };
  for (const { line, number } of rows) {
    const entry = entryOf(parsed(line), version);
    const remark = MERGE_CONFLICT.test(line) ? ", which marks a merge conflict" : "";
    if (!entry) throw refusal(path, `is damaged at line ${number}${remark}`);
    if ("hash" in entry) file.examples.push(entry);
    else file.names.push(entry);
  }
  return file;
}

function versionOf(header: string, path: string): number {
  const { version } = parsed(header);
  if (version === 1 || version === HEADER.version) return version;
  if (typeof version === "number" && version > HEADER.version) {
    throw new UsageError(
      `${path} is in version ${version} of the baseline format, and this tskeptic reads versions 1 and ${HEADER.version}. It has been left as it is. Upgrade tskeptic.`,
    );
  }
  const cause = MERGE_CONFLICT.test(header) ? "marks a merge conflict" : "does not give its version";
  throw refusal(path, `is damaged: its first line ${cause}`);
}

function entryOf(row: Record<string, unknown>, version: number): ExampleEntry | NameEntry | undefined {
  const { file, hash, title, problems, placeholder, uses } = row;
  if (typeof file !== "string") return undefined;
  const isExample = typeof hash === "string" && typeof title === "string";
  if (version === 1) return isExample ? { file, hash, title } : undefined;
  // A field that is misspelt would otherwise turn an entry into one that excuses anything.
  const fields = Object.keys(row).length;
  if (isExample && fields === 3) return { file, hash, title };
  if (isExample && fields === 4 && isListOfStrings(problems)) return { file, hash, title, problems };
  if (fields === 2 && typeof placeholder === "string") return { file, kind: "placeholder", name: placeholder };
  return fields === 2 && typeof uses === "string" ? { file, kind: "uses", name: uses } : undefined;
}

function isListOfStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

/** The object on a line; an empty one if it holds none. */
function parsed(line: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(line);
    return isObject(value) ? value : {};
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return {};
  }
}

function refusal(path: string, cause: string): UsageError {
  return new UsageError(
    `${path} ${cause}. It has been left as it is. Restore it from version control, or delete it and run doctest --accept or --update-baseline.`,
  );
}

/** Changes the file under a lock: with `pnpm -r`, each package's run rewrites it at once. Returns the new entries. */
export function changeBaseline(
  path: string,
  change: (entries: BaselineEntries) => BaselineEntries,
): Promise<BaselineEntries> {
  return withLock(path, () => {
    const entries = change(readBaseline(path) ?? { examples: [], names: [] });
    writeAtomically(path, textOf(entries));
    return entries;
  });
}

function textOf({ examples, names }: BaselineEntries): string {
  const nameLines = new Set(names.map(({ file, kind, name }) => JSON.stringify({ file, [kind]: name })));
  const exampleLines = examples.map(({ file, hash, title, problems }) =>
    JSON.stringify({ file, hash, title, problems }),
  );
  const lines = [...nameLines, ...exampleLines].sort(compare);
  return [JSON.stringify(HEADER), ...lines].map((line) => `${line}\n`).join("");
}
