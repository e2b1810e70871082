import { REPORTER_NAMES } from "../model/reporter.ts";
import type { Flags, Settings } from "./options.ts";
import {
  constants,
  entry,
  lints,
  listOf,
  oneOf,
  optional,
  shard,
  text,
  boolean,
  integer,
  isoTime,
  type ValueType,
} from "./value-types.ts";

interface Declaration {
  /** Its heading in `--help`. An option with no group is only a setting, and has no flag. */
  group?: "Select" | "Check" | "Run" | "Report" | "About";
  /** It can be set under `doctest` in package.json. */
  setting?: true;
  /** The letter of its short flag. */
  short?: string;
  type: ValueType;
  summary: string;
}

export interface NamedDeclaration extends Declaration {
  /** In camelCase. */
  name: string;
}

type Name = Exclude<keyof Flags | keyof Settings, "cwd" | "paths" | "signal" | "onEvent">;

/** Every flag and setting. Parsing, validation, `--help` and the JSON schema all follow from this. */
export const DECLARATIONS: Record<Name, Declaration> = {
  filter: { group: "Select", type: listOf(text("TEXT")), summary: "Test the examples whose name contains TEXT" },
  exact: { group: "Select", type: boolean, summary: "Make --filter and --skip match whole names" },
  skip: { group: "Select", type: listOf(text("TEXT")), summary: "Leave out those whose name contains TEXT" },
  package: { group: "Select", type: listOf(text("NAME")), summary: "Test one package of the workspace" },
  changed: {
    group: "Select",
    type: optional(text("REF")),
    summary: "Test what uncommitted changes, or those since REF, affect",
  },
  ignored: { group: "Select", type: boolean, summary: "Test the ignored examples alone" },
  includeIgnored: { group: "Select", type: boolean, summary: "Test the ignored examples too" },
  list: { group: "Select", type: boolean, summary: "Name the examples, and test none" },
  shard: { group: "Select", type: shard, summary: "Test the i-th of n stable shares" },
  passWithNoTests: { group: "Select", setting: true, type: boolean, summary: "Exit with 0 when there is no example" },

  noRun: { group: "Check", setting: true, type: boolean, summary: "Type-check, and run nothing" },
  tsconfig: { group: "Check", setting: true, type: text("FILE"), summary: "Check under this tsconfig" },
  compiler: {
    group: "Check",
    setting: true,
    type: oneOf("NAME", ["native", "project"]),
    summary: "native (default), or project for its own TypeScript",
  },
  packed: { group: "Check", setting: true, type: boolean, summary: "Resolve the package as it would be published" },

  testThreads: { group: "Run", setting: true, type: integer("N", 1, 1024), summary: "Run at most N examples at once" },
  timeout: {
    group: "Run",
    setting: true,
    type: integer("MS", 1, 2 ** 31 - 1),
    summary: "Each example's time limit (default 10000)",
  },
  nocapture: { group: "Run", type: boolean, summary: "Print output as it is written" },
  showOutput: { group: "Run", setting: true, type: boolean, summary: "Print the output of examples that pass" },
  bail: { group: "Run", setting: true, type: boolean, summary: "Stop at the first failure" },
  network: {
    group: "Run",
    setting: true,
    type: oneOf("REACH", ["none", "local", "all"]),
    summary: "none, local (default; loopback only) or all",
  },
  now: { group: "Run", setting: true, type: isoTime, summary: "Start each example's clock at this ISO time" },
  environment: {
    group: "Run",
    setting: true,
    type: oneOf("NAME", ["node", "happy-dom", "jsdom"]),
    summary: "node (default), or a DOM: happy-dom or jsdom",
  },
  vite: { group: "Run", setting: true, type: boolean, summary: "Load the library through the project's Vite" },
  tempdir: { group: "Run", setting: true, type: boolean, summary: "Run each example in an empty folder" },
  runtool: { group: "Run", setting: true, type: text("PROGRAM"), summary: "Run each example standalone under PROGRAM" },
  runtoolArg: {
    group: "Run",
    setting: true,
    type: listOf(text("ARG")),
    summary: "Give PROGRAM an argument before the file",
  },
  watch: { group: "Run", type: boolean, summary: "After each change, rerun what it can affect" },
  lsp: { group: "Run", type: boolean, summary: "Serve an editor, on standard input and output" },
  noCache: { group: "Run", setting: true, type: boolean, summary: "Neither read nor write the cache" },

  reporter: {
    group: "Report",
    setting: true,
    type: listOf(oneOf("NAME", REPORTER_NAMES)),
    summary: REPORTER_NAMES.join(", "),
  },
  outputFile: {
    group: "Report",
    setting: true,
    type: listOf(text("FILE")),
    summary: "Where the reporter before it writes; or NAME=FILE",
  },
  denyWarnings: { group: "Report", setting: true, type: boolean, summary: "Fail on any warning" },
  showFragments: {
    group: "Report",
    setting: true,
    type: boolean,
    summary: "Print fragments and doubtful mistakes in full",
  },
  showAdvice: { group: "Report", setting: true, type: boolean, summary: "Print all that the lints advise" },
  showUnchecked: {
    group: "Report",
    setting: true,
    type: boolean,
    summary: "List the stated results that were not checked",
  },
  showCoverage: { group: "Report", type: boolean, summary: "Count the exports that have docs and examples" },
  minCoverage: {
    group: "Report",
    setting: true,
    type: integer("PERCENT", 0, 100),
    summary: "Fail if fewer exports have a tested example",
  },
  persist: { group: "Report", type: text("DIR"), summary: "Write each example there, to run and debug" },
  fix: { group: "Report", type: boolean, summary: "Mend in place the mistakes that have one safe fix" },
  dryRun: { group: "Report", type: boolean, summary: "With --fix, print a diff and write nothing" },
  update: { group: "Report", type: boolean, summary: "Rewrite stale values and output in place" },
  accept: { group: "Report", type: boolean, summary: "Record all but the sure mistakes in the baseline" },
  updateBaseline: { group: "Report", type: boolean, summary: "Record all of today's failures as known" },
  against: {
    group: "Report",
    type: text("REF"),
    summary: "Fail only for what is worse than at REF, or a new sure mistake",
  },

  help: { group: "About", short: "h", type: boolean, summary: "Print this" },
  version: { group: "About", short: "v", type: boolean, summary: "Print the version" },

  include: { setting: true, type: listOf(text("GLOB")), summary: "The documents to test, in place of all" },
  exclude: { setting: true, type: listOf(text("GLOB")), summary: "Documents to leave out" },
  alias: {
    setting: true,
    type: text("NAME", "an identifier", /^[A-Za-z_$][\w$]*$/),
    summary: "The name that examples get the package under",
  },
  entry: { setting: true, type: entry, summary: "The source of the package, or of each subpath" },
  autoImport: { setting: true, type: boolean, summary: "Inject the exports that examples use (default true)" },
  setup: { setting: true, type: listOf(text("CODE")), summary: "Code, or a file of it, that precedes every example" },
  preload: { setting: true, type: listOf(text("MODULE")), summary: "Modules to evaluate before anything else" },
  define: { setting: true, type: constants, summary: "Build-time constants, such as __DEV__" },
  bareValues: { setting: true, type: boolean, summary: "Take `// 3` for a stated value, as `// => 3` is" },
  evaluateValues: { setting: true, type: boolean, summary: "Evaluate a stated expression, as in `// => some(2)`" },
  lints: { setting: true, type: lints, summary: "allow, advise, warn or deny for each rule" },
};

export const ALL_DECLARATIONS: readonly NamedDeclaration[] = Object.entries(DECLARATIONS).map(
  ([name, declaration]) => ({ name, ...declaration }),
);
export const FLAGS = ALL_DECLARATIONS.filter(({ group }) => group !== undefined);
export const SETTINGS = ALL_DECLARATIONS.filter(({ setting }) => setting);

/** The flag for an option's name: `noRun` gives `--no-run`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
