import type { Ending, Frame, Network, Thrown } from "./job.ts";

/** Stands for the `import` of `import()` and `import.meta`. It has the same length, so no column moves. */
export const HANDLE = "$host$";

/** The variables that Node gives to a CommonJS module, in its order. */
export const COMMONJS_VARIABLES = ["exports", "require", "module", "__filename", "__dirname"] as const;

/** The descriptor on which a worker reads its orders. Its reports travel within its output, so the two stay in order. */
export const ORDERS_FD = 3;

/** The key, for `Symbol.for`, of what a written program calls as its entry's own code begins. */
export const BEGIN = "tskeptic.begin";

/** What an imported name stands for, once every re-export has been followed. */
export type Binding =
  | { kind: "local"; module: number; index: number }
  /** An export of anything but an ES module. `lenient` reads it as TypeScript's CommonJS output would. */
  | { kind: "foreign"; module: number; name: string; lenient: boolean }
  | { kind: "namespace"; module: number; lenient: boolean }
  /** A namespace of which the importer only ever reads these members. */
  | { kind: "members"; module: number; members: NamedBinding[] }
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
  async: boolean;
  commonjs: boolean;
  /** Its script takes the variables of CommonJS. */
  takesVariables: boolean;
  imports: Binding[];
  dependencies: number[];
}

export interface CommonJsRecord extends Identified {
  format: "commonjs";
  script: string;
  async: boolean;
  /** Answers given ahead of need, to save the worker from asking. */
  requires: [specifier: string, module: number][];
  /** The exports that an ES module may name. Unset, it may name any. */
  names?: string[];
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
export interface Shipment {
  records: ModuleRecord[];
  namespaces: [module: number, members: NamedBinding[]][];
}

export interface JobOrder extends Shipment {
  type: "job";
  /** A worker that has to wait hands back the jobs lined up for it by starting a new round. */
  round: number;
  /** Answers hold for every job of the same graph. */
  graph: number;
  plan: LoadPlan;
  cwd: string;
  network: Network;
  channel: boolean;
  standalone: boolean;
}

export type Question =
  | { ask: "load" | "resolve"; kind: "import" | "require"; specifier: string; importer: string; type?: string }
  | { ask: "namespace"; module: number };

export interface Answer extends Shipment {
  type: "answer";
  plan?: LoadPlan;
  resolved?: string;
  /** The file may be one that jobs write, so the answer is not to be kept for the next. */
  volatile?: boolean;
  failure?: Thrown;
}

export type Order = JobOrder | Answer | { type: "setup"; marker: string; env: NodeJS.ProcessEnv };

/** What the script that goes before a program under another runtime is told. */
export interface PreloadSettings {
  marker: string;
  path: string;
  network: Network;
  channel: boolean;
}

export interface EndReport {
  type: "end";
  ending: Ending;
  duration: number;
  /** The module whose evaluation threw before the entry began. */
  culprit?: number;
  /** Why the failure may be the runner's doing. */
  suspect?: "network" | "context";
}

export type WorkerReport =
  | { type: "ready" | "start" | "needs-process" }
  | { type: "question"; question: Question }
  | { type: "message"; data: unknown; draws: number }
  /** The event loop is turning. `handsBack` starts a new round. */
  | { type: "pulse"; open: string[]; idle: boolean; handsBack: boolean }
  | { type: "detached"; pid: number }
  | EndReport
  /** The worker is clean again. One that is not exits instead. */
  | { type: "done" };

/** A failure to resolve, read or link a module, as data. */
export function failure(name: string, code: string | undefined, message: string, frames: Frame[] = []): Thrown {
  return { name, message, ...(code && { code }), frames };
}
