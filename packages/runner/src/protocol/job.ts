/** Which hosts a job may reach: none, loopback alone, or any. */
export type Network = "none" | "local" | "all";

/** JavaScript that stands in for a file: compiled source, or a module that is on no disk. */
export interface SuppliedModule {
  /** An ES module or CommonJS. Its syntax tells which; with no sign of either it is an ES module unless `commonjs`. */
  code: string;
  /**
   * The code was written for a CommonJS build or a bundler, so even beside `import` and `export` it has `require`,
   * `module`, `exports`, `__filename` and `__dirname`, and it imports CommonJS as TypeScript's `esModuleInterop` does.
   */
  commonjs?: boolean;
  /** A source map (JSON), attached when the module is written to disk. Frames in an Outcome are never mapped. */
  map?: string;
  /**
   * Why the file cannot be loaded, for a module with no code. Other modules may import it and pass its exports on. Once
   * the job's entry has begun, any use of one throws this. It is passed over for a `.wasm` file, if Node imports those.
   */
  unloadable?: string;
  /** What `prepare` gave for this `code` and `commonjs`. */
  prepared?: unknown;
}

/**
 * A file's absolute path, a refusal with its reason, or `undefined` for Node's own resolution. With an `importer`,
 * Node's resolution starts from that file, which need not exist. A refusal's `code` is that of the error to throw,
 * which is otherwise Node's for a missing module.
 */
export type Resolution = string | { refused: string; code?: string } | Redirection | undefined;

interface Redirection {
  importer: string;
  /**
   * Never set. In the first release every object was a refusal, so callers read this as a string without narrowing.
   * Under `undefined` or `never`, those callers would no longer compile, nor would those that narrow with `in`.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  refused?: any;
  /** Never set. */
  code?: undefined;
}

/** Lives in the parent process, and is asked before Node's own rules. What it loads is cached until `Pool.forget`. */
export interface ModuleHost {
  /** Conditions of `exports` and `imports` that apply besides Node's, as with `node --conditions`. */
  readonly conditions?: readonly string[];
  /** Called for each import of each module, except for imports of built-ins. */
  resolve(specifier: string, importer: string, kind: "import" | "require"): Resolution;
  /** With `undefined`, the file is read from disk. A rejection is thrown at the importer. */
  load(path: string): Promise<SuppliedModule | undefined>;
  /**
   * Whether a file is the input of a build. It may then import JSON as under a bundler: by name, with no attribute. If
   * it imports the default of a `.wasm` file, the host is asked for that file with the query `?module`.
   */
  isBuildInput?(path: string): boolean;
  /** Whether any other module, such as a job's entry, may import JSON in that way. */
  inlinesJson?(path: string): boolean;
}

export type DomPackage = "happy-dom" | "jsdom";

/** What is done to a job's context before its entry loads. Only `tempdir` applies under a `runtool`. */
export interface SetupOptions {
  /** A fresh window, from the package that a module at the path `importer` would find. */
  dom?: { name: DomPackage; importer: string };
  /** Modules outside node_modules have `import.meta.env`. */
  importMetaEnv?: boolean;
  /** JavaScript expressions, by names such as `__DEV__`, `process.env.NODE_ENV` and `import.meta.env.MODE`. */
  define?: Record<string, string>;
  /** Modules to evaluate in turn, as a module at the path `importer` would import them. */
  preload?: { specifiers: string[]; importer: string };
  /** The job runs in an empty folder in place of its `cwd`, which is removed afterwards. */
  tempdir?: boolean;
}

/** One program to run. */
export interface Job {
  /** The absolute path that `entry` runs as. It need not exist. Top-level `await` works there in either format. */
  path: string;
  entry: SuppliedModule;
  host?: ModuleHost;
  cwd: string;
  /** Milliseconds. Time spent waiting for a worker or for the host does not count. */
  timeout: number;
  network: Network;
  /** Run in a process of its own. Implied by `runtool`, and by loading `node:test` or a native addon. */
  standalone?: boolean;
  /** Skip no module on its package's word that it has no side effects. Implied by `standalone`. */
  evaluateAll?: boolean;
  /** A program and its first arguments, which is given the path of a JavaScript file to run. */
  runtool?: { command: string; args: readonly string[] };
  /** Gives the job a `Channel`, at `globalThis[Symbol.for("tskeptic.channel")]`, before any module loads. */
  channel?: boolean;
  setups?: SetupOptions;
  clock?: Clock | undefined;
  random?: RandomSeed | undefined;
}

/** What `Date` tells a job in place of the real time. */
export interface Clock {
  /** Milliseconds since 1970, when the job first reads it. */
  start: number;
  /** How much faster than real time it then runs. Timers keep to real time. */
  speed?: number | undefined;
}

/** Makes `Math.random` give a job the same numbers each time. */
export interface RandomSeed {
  seed: number;
  /** The first numbers are all near 0, or all near 1. */
  skew?: "low" | "high" | undefined;
}

/** How a running job sends data to the caller of `Pool.run`, separately from its output. */
export interface Channel {
  /** `data` is anything that JSON can hold. */
  send(data: unknown): void;
  /** Those of `node:util`, for a job that only describes values. This costs it less than an import. Do not change them. */
  readonly inspect?: unknown;
  readonly types?: unknown;
  /** Gives `Thrown.undefinedName` for a value that the job has caught. */
  readonly undefinedNameOf?: (thrown: unknown) => string | undefined;
  /** @internal Gives `node:async_hooks` at no cost of a worker, to a caller whose `undo` turns off all that it began. */
  readonly borrowAsyncHooks?: (undo: () => void) => unknown;
  /** @internal Gives all of `Thrown` for a value that the job has caught. */
  readonly toThrown?: (thrown: unknown) => Thrown;
}

/** What a job sent through its `Channel`. */
export interface Message {
  data: unknown;
  /** The length of `Outcome.output` when this was sent. */
  outputLength: number;
  /** How often the job's code had read a random number or the clock when this was sent. */
  draws: number;
}

/** A place in a module's code as it was supplied or read. Lines and columns start at 1. */
export interface Frame {
  file: string;
  line: number;
  column: number;
  name?: string;
}

/** A thrown value, as plain data. A value that is not an error has an empty `name`, and is shown in `message`. */
export interface Thrown {
  name: string;
  message: string;
  code?: string;
  /** Innermost first, without the runner's own. A failed import has a frame at the import. */
  frames: Frame[];
  /** The variable that was read, if nothing declares it. */
  undefinedName?: string;
  /** The import or `require` that could not be resolved. `importer` is a path. */
  request?: { specifier: string; importer: string };
  /** The file that could not be found, opened or loaded. */
  path?: string;
  /** The path of the module whose code does not parse. */
  unparsed?: string;
  /** The codes of the errors behind it: its `cause`, its `errors`, theirs, and any failed connection that it quotes. */
  causeCodes?: string[];
  /** What `fetch` or `Request` was given, if that is no absolute URL. */
  invalidUrl?: string;
}

/** How a job ended. `process.exit(0)` is `finished`. */
export type Ending =
  | { kind: "finished" }
  /** `loading`: a static import could not be resolved, linked or evaluated, so the entry's own code never began. */
  | { kind: "thrown"; thrown: Thrown; loading?: boolean }
  | { kind: "exit"; code: number; message: string }
  /** `open`: what kept the event loop turning, as `process.getActiveResourcesInfo` names it. A blocked loop has none. */
  | { kind: "timeout"; message: string; open?: string[] }
  | { kind: "crash"; message: string };

/** An `import()`, a `require` or a preload that a running job asked for, or only asked to resolve. */
export interface ModuleRequest {
  ask: "load" | "resolve";
  kind: "import" | "require";
  specifier: string;
  /** A path. */
  importer: string;
  /** The import attribute of that name. */
  type?: string;
}

/** What an Outcome depended on. */
export interface Inputs {
  /** What the job used that may answer otherwise next time, such as `fs`, `process.pid` or `clock`. */
  touched: string[];
  /** It read `process.env`, so `digest` covers every variable. */
  readsEnvironment: boolean;
  /** What it loaded or looked for, besides its static imports. */
  requests: ModuleRequest[];
  /** Covers the Job, each module that it could reach, Node, the runner, the time zone and the locale. */
  digest: string;
}

export interface Outcome {
  ending: Ending;
  /** Standard output and standard error, in the order written. */
  output: string;
  messages: Message[];
  /** Milliseconds. */
  duration: number;
  /** A likely cure for a failure, such as `standalone` where a context differs from Node. */
  hint?: string;
  /** A module that runs code was skipped, so the job may go otherwise under `evaluateAll`. */
  skippedModules?: boolean;
  /** A job with a channel read a random number or the clock. Of one that was stopped, only its messages tell. */
  drew?: boolean;
  /** It drew a random number. That is not known of a job that was stopped, or that has its own process and no channel. */
  drewRandom?: boolean;
  /** With `RunOptions.listsInputs`, for a job that ended by itself, in a context. */
  inputs?: Inputs;
  /** The job was not run, and this is `RunOptions.earlier`. */
  cached?: boolean;
}

export interface PoolOptions {
  /** The most jobs at once. Unset, it is the number of cores, and more while jobs only wait. */
  threads?: number;
}

export interface RunOptions {
  /** Called with output as it is written. */
  onOutput?: (text: string) => void;
  /** Ends the job, started or not, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Gives the Outcome its `inputs`. */
  listsInputs?: boolean;
  /** An Outcome to give in place of a run, if it touched nothing and its `inputs` are unchanged. No output is streamed. */
  earlier?: Outcome | undefined;
}

export interface Pool {
  /** Starts workers for about `jobs` jobs before they are needed. */
  warm(jobs: number): void;
  /** Queues a job. Whatever the job does is an Outcome; only misuse, such as a missing `runtool`, rejects. */
  run(job: Job, options?: RunOptions): Promise<Outcome>;
  /** Drops the cached content of these files, and all cached resolutions; with no argument, drops everything. */
  forget(paths?: readonly string[]): void;
  /** Ends every process that the pool started. */
  close(): Promise<void>;
}
