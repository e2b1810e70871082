// What the parent and the processes that run jobs send to each other, as lines of JSON.
import type { Clock, RandomSeed, Ending, Frame, ModuleRequest, Network, SetupOptions, Thrown } from "./job.ts";

/** Stands for the `import` of `import()` and `import.meta`. It has the same length, so no column moves. */
export const MODULE_HANDLE = "$host$";

/** The variables that Node gives to a CommonJS module, in its order. */
export const COMMONJS_VARIABLES = ["exports", "require", "module", "__filename", "__dirname"] as const;

/** No compiler has turned the `import()` of such a file into `require`, so Node's rules hold for it. */
export const PLAIN_JAVASCRIPT_FILE: RegExp = /\.[cm]?js$/;

/** The descriptor on which a worker reads from the parent. It reports within its output, so the two stay in order. */
export const PARENT_MESSAGES_FD = 3;

/** The `Symbol.for` key of a global function. A written program calls it once its entry's imports have loaded. */
export const ENTRY_BEGIN_KEY = "tskeptic.begin";

/**
 * The `Symbol.for` key under which a loader's error carries its `LoadFacts` through the job's code. The property is not
 * enumerable, so the error prints as Node's does.
 */
export const LOAD_FACTS_KEY = "tskeptic.load";

export type LoadFacts = Pick<Thrown, "request" | "path" | "unparsed">;

/** What an imported name stands for, once every re-export has been followed. */
export type Binding =
  /** A variable of an ES module. `index` is its place among the module's exported variables. */
  | { kind: "local"; module: number; index: number }
  /** An export of anything but an ES module. `lenient` reads it as TypeScript's CommonJS output would. */
  | { kind: "foreign"; module: number; name: string; lenient: boolean }
  | { kind: "namespace"; module: number; lenient: boolean }
  /** A namespace of which the importer only ever reads these members. */
  | { kind: "members"; module: number; members: NamedBinding[] }
  /** A name that is not exported, which code written for a CommonJS build reads as `undefined`. */
  | { kind: "missing" };

export type NamedBinding = [name: string, binding: Binding];

interface Identified {
  id: number;
  /** A file, a `data:` URL or a built-in's name. */
  path: string;
}

export interface EsmRecord extends Identified {
  format: "module";
  script: string;
  /** The query and fragment of its URL. */
  suffix: string;
  /** It has a top-level `await`. */
  async: boolean;
  /** It was written for a CommonJS build: see `SuppliedModule.commonjs`. */
  commonjs: boolean;
  /** Its script takes the variables of CommonJS. */
  takesVariables: boolean;
  /** It has an `import()` or an `import.meta`. */
  usesImportKeyword: boolean;
  imports: Binding[];
  dependencies: number[];
}

export interface CommonJsRecord extends Identified {
  format: "commonjs";
  script: string;
  async: boolean;
  /** Its `require` calls that are already resolved, which saves the worker a round trip for each. */
  requires: [specifier: string, module: number][];
  /** The exports that an ES module may name. Unset, it may name any. */
  names?: string[];
  /** See `SuppliedModule.unloadable`. */
  unloadable?: string;
}

/** A module as a worker needs it: compiled to a script, and linked. */
export type ModuleRecord =
  | EsmRecord
  | CommonJsRecord
  | (Identified & { format: "json"; text: string })
  | (Identified & { format: "builtin" | "addon" });

/** The modules to evaluate for `root`, in order. */
export interface LoadPlan {
  root: number;
  steps: number[];
  async: boolean;
}

/** What a plan needs that the worker has not yet been sent. */
export interface ModuleBatch {
  records: ModuleRecord[];
  namespaces: [module: number, members: NamedBinding[]][];
}

export interface JobMessage extends ModuleBatch {
  type: "job";
  /**
   * When a job turns out to wait, its worker starts a new round and drops the queued jobs of earlier rounds, which the
   * parent then runs elsewhere.
   */
  round: number;
  /** The id of the module graph. A worker may reuse an answer for any job of the same graph. */
  graph: number;
  plan: LoadPlan;
  cwd: string;
  network: Network;
  channel: boolean;
  clock?: Clock | undefined;
  random?: RandomSeed | undefined;
  standalone: boolean;
  setups?: SetupOptions;
}

/** What a running job needs from the parent. The worker blocks until it has the `Answer`. */
export type Question = ModuleRequest | { ask: "namespace"; module: number };

export interface Answer extends ModuleBatch {
  type: "answer";
  plan?: LoadPlan;
  resolved?: string;
  /** A job may write this file, so the answer must not be reused for the next job. */
  volatile?: boolean;
  /** It is JSON that a bundler would inline, so its namespace has each of its keys. */
  isInlined?: boolean;
  failure?: Thrown;
  /** Covers the answer, and the content of each module that it leads to. */
  digest: string;
}

/** A message from the parent to a worker. `setup` comes first; its `marker` begins each of the worker's reports. */
export type ParentMessage = JobMessage | Answer | { type: "setup"; marker: string; env: NodeJS.ProcessEnv };

/** The settings of the script that supervises a written program under a `runtool`. */
export interface PreloadSettings {
  marker: string;
  path: string;
  network: Network;
  channel: boolean;
  clock?: Clock | undefined;
  random?: RandomSeed | undefined;
}

/** What a job in a context has used, besides its static imports. */
export interface Trace {
  touched: string[];
  /** Each with the digest of its answer. */
  requests: { request: ModuleRequest; answer: string }[];
}

export interface EndReport {
  /** It read a random number or the clock. */
  drew?: boolean;
  drewRandom?: boolean;
  type: "end";
  ending: Ending;
  duration: number;
  /** The module whose evaluation threw before the entry began. */
  failedModule?: number;
  /** The restriction of the runner's that may have caused the failure. */
  likelyCause?: "network" | "context";
  trace?: Trace | undefined;
}

/** A message to the parent, from a worker or from a program under a `runtool`. */
export type WorkerReport =
  /** The worker has started; a job has started. */
  | { type: "ready" | "start" }
  /** The job must be run again in a process of its own. `runningModule` is the step of its plan that asked. */
  | { type: "needs-process"; runningModule: number | undefined }
  | { type: "question"; question: Question }
  | { type: "message"; data: unknown; draws: number }
  /**
   * A heartbeat, sent while the event loop turns. `open` names the resources that keep it alive, `idle` means that the
   * loop has had little to do, and `returnsQueuedJobs` starts a new round.
   */
  | { type: "heartbeat"; open: string[]; idle: boolean; returnsQueuedJobs: boolean }
  /** The job started a process in a group of its own, which the parent must kill too. */
  | { type: "detached"; pid: number }
  | EndReport
  /** The worker has cleaned up, and can run another job. One that cannot clean up exits instead. */
  | { type: "done" };

/** A failure to resolve, read or link a module, as data. */
export function failure(name: string, code: string | undefined, message: string, frames: Frame[] = []): Thrown {
  return { name, message, ...(code && { code }), frames };
}
