// The baseline's format: a header line, then a line for each entry, so that two branches' changes merge.
import { join } from "node:path";
import { backupOf, describeBackup, isObject, readDocument, statOf, UsageError, writeAtomically } from "@tskeptic/core";
import { compare } from "../model/order.ts";
import { isListOfStrings } from "../options/validate.ts";
import type { Project } from "../project/project.ts";
import { withLock } from "./lock.ts";
import type { ExampleRecord } from "./record.ts";

export const BASELINE_NAME = "doctest-baseline.jsonl";

export const VERSION = 3;
const MERGE_CONFLICT = /^[<=>|]{7}/;

/** A known failure, as versions 1 and 2 wrote it. It stays until its example has a record. */
export interface OlderEntry {
  file: string;
  /** Of the example's language and code. */
  hash: string;
  /** For readers; it is no part of the key. */
  title: string;
  /** An entry from version 1 has none, and excuses any. */
  problems?: string[];
}

/** A placeholder or a watched symbol that is kept for a document's examples that have no record. */
export interface NameEntry {
  file: string;
  kind: "placeholder" | "uses";
  name: string;
}

export type Entry = ExampleRecord | OlderEntry | NameEntry;

export interface BaselineFile {
  version: number;
  entries: Entry[];
}

type Row = Record<string, unknown>;

const isText = (value: unknown): boolean => typeof value === "string";
const isLines = (value: unknown): boolean => Array.isArray(value) && value.every(Number.isInteger);

/** A kind of line. A field that it does not have is refused, since one that is misspelt could excuse anything. */
interface LineKind {
  /** The first version that has it. */
  since: number;
  /** The fields beside `file`, each a string. */
  required: string[];
  optional?: Record<string, (value: unknown) => boolean>;
  read: (row: Row) => unknown;
}

const LINE_KINDS: LineKind[] = [
  { since: 1, required: ["hash", "title"], read: (row) => row },
  { since: 2, required: ["hash", "title"], optional: { problems: isListOfStrings }, read: (row) => row },
  {
    since: 2,
    required: ["placeholder"],
    read: (row) => ({ file: row.file, kind: "placeholder", name: row.placeholder }),
  },
  { since: 2, required: ["uses"], read: ({ file, uses }) => ({ file, kind: "uses", name: uses }) },
  {
    since: 3,
    required: ["passed"],
    optional: { unchecked: isLines },
    read: ({ passed, ...rest }) => ({ ...rest, id: passed, passed: true, ran: true }),
  },
  {
    since: 3,
    required: ["checked"],
    optional: { unchecked: isLines },
    read: ({ checked, ...rest }) => ({ ...rest, id: checked, passed: true }),
  },
  {
    since: 3,
    required: ["known"],
    optional: {
      title: isText,
      problems: isListOfStrings,
      excused: isListOfStrings,
      placeholders: isListOfStrings,
      missing: isListOfStrings,
      uses: isListOfStrings,
      unchecked: isLines,
      ran: (value) => value === true || Number.isInteger(value),
    },
    read: ({ known, ...rest }) => ({ ...rest, id: known }),
  },
];

/** What a project without a file accepts: nothing. */
export const NO_BASELINE: BaselineFile = { version: 0, entries: [] };

export function baselinePath({ workspace }: Project): string {
  return join(workspace.root.directory, BASELINE_NAME);
}

export function readBaseline(path: string): BaselineFile | undefined {
  if (!statOf(path)) return undefined;
  const { text, unreadable } = readDocument(path);
  if (unreadable) throw refusal(path, `cannot be read: ${unreadable}`);
  const lines = text.split(/\r\n?|\n/).map((line, index) => ({ line, number: index + 1 }));
  const [header, ...rows] = lines.filter(({ line }) => line.trim() !== "");
  const version = versionOf(header?.line ?? "", path);
  const entries = rows.map(({ line, number }) => {
    const entry = entryOf(parsed(line), version);
    const remark = MERGE_CONFLICT.test(line) ? ", which marks a merge conflict" : "";
    if (!entry) throw refusal(path, `is damaged at line ${number}${remark}`);
    return entry;
  });
  return { version, entries };
}

function versionOf(header: string, path: string): number {
  const { version } = parsed(header);
  if (version === 1 || version === 2 || version === VERSION) return version;
  if (typeof version === "number" && version > VERSION) {
    throw new UsageError(
      `${path} is in version ${version} of the baseline format, and this tskeptic reads versions 1 to ${VERSION}. It has been left as it is. Upgrade tskeptic.`,
    );
  }
  const cause = MERGE_CONFLICT.test(header) ? "marks a merge conflict" : "does not give its version";
  throw refusal(path, `is damaged: its first line ${cause}`);
}

function entryOf(row: Row, version: number): Entry | undefined {
  const fits = ({ since, required, optional = {} }: LineKind): boolean => {
    const texts = ["file", ...required];
    const others = Object.keys(row).filter((name) => !texts.includes(name));
    const isValid = (name: string): boolean => Object.hasOwn(optional, name) && optional[name]?.(row[name]) === true;
    return since <= version && texts.every((name) => isText(row[name])) && others.every(isValid);
  };
  return LINE_KINDS.find(fits)?.read(row) as Entry | undefined;
}

/** The object on a line; an empty one if it holds none. */
function parsed(line: string): Row {
  try {
    const value: unknown = JSON.parse(line);
    return isObject(value) ? value : {};
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return {};
  }
}

function refusal(path: string, cause: string): UsageError {
  const backup = backupOf(path);
  const cure = backup
    ? describeBackup(path, backup)
    : "Restore it from version control, or delete it and run doctest --accept or --update-baseline.";
  return new UsageError(`${path} ${cause}. It has been left as it is. ${cure}`);
}

/** Changes the file under a lock: with `pnpm -r`, each package's run rewrites it at once. Returns the new entries. */
export function changeBaseline(path: string, change: (entries: Entry[]) => Entry[]): Promise<Entry[]> {
  return withLock(path, () => {
    const entries = change(readBaseline(path)?.entries ?? []);
    const lines = [JSON.stringify({ version: VERSION }), ...entries.map(lineOfEntry).sort(compare)];
    writeAtomically(path, lines.map((line) => `${line}\n`).join(""));
    return entries;
  });
}

export function lineOfEntry(entry: Entry): string {
  const { file } = entry;
  if ("kind" in entry) return JSON.stringify({ file, [entry.kind]: entry.name });
  if ("hash" in entry) return JSON.stringify({ file, hash: entry.hash, title: entry.title, problems: entry.problems });
  const { id, passed, title, problems, excused, placeholders, missing, uses, unchecked, ran } = entry;
  if (passed) return JSON.stringify({ file, [ran ? "passed" : "checked"]: id, unchecked });
  return JSON.stringify({ file, known: id, title, problems, excused, placeholders, missing, uses, unchecked, ran });
}

export function namesOfEntry(entry: Entry): NameEntry[] {
  if (!("id" in entry)) return "kind" in entry ? [entry] : [];
  const { file, placeholders = [], uses = [] } = entry;
  return [
    ...placeholders.map((name): NameEntry => ({ file, kind: "placeholder", name })),
    ...uses.map((name): NameEntry => ({ file, kind: "uses", name })),
  ];
}
