// What the server adds to the Language Server Protocol. An extension may be older or newer than the server that it
// starts, so none of this may change its meaning. Lines start at 0, as in the protocol.
import type { Location } from "vscode-languageserver";

/** Its arguments are a document's URI and, to run only one example, that example's first line. */
export const RUN_COMMAND = "tskeptic.run";
/** Its argument is a document's URI. */
export const FIX_ALL_COMMAND = "tskeptic.fixAll";
/** Its arguments are a source file's URI, the old name and the new one. */
export const FOLLOW_RENAME_COMMAND = "tskeptic.followRename";

/** Takes `{ uri }` for one document, or `{}` for all. It gives a list of `Example`. */
export const EXAMPLES_REQUEST = "tskeptic/examples";
/** Takes `RunParams`, and gives a list of `Outcome`. */
export const RUN_REQUEST = "tskeptic/run";
/** Gives each `Outcome` as it comes, as `{ id, outcome }`. */
export const OUTCOME_NOTIFICATION = "tskeptic/outcome";
/** Gives `{ uri, examples }` whenever an open document has been checked. */
export const EXAMPLES_NOTIFICATION = "tskeptic/didListExamples";

export interface InitializationOptions {
  /** For a client that has no settings to be asked for. */
  runOnSave?: boolean;
  /** The client has the commands itself, and wants the notifications above. */
  isOwnExtension?: boolean;
}

export interface Example {
  uri: string;
  title: string;
  line: number;
  lastLine: number;
  isIgnored: boolean;
}

export interface RunParams {
  /** Without `line`, all of a document's examples. */
  examples: { uri: string; line?: number | undefined }[];
  /** Comes back with each outcome. */
  id?: number;
}

export interface Outcome {
  uri: string;
  line: number;
  /** A fragment, and an example that is ignored or known to fail, is `skipped`. One that this machine cannot run is `errored`. */
  status: "passed" | "failed" | "skipped" | "errored";
  /** A few words, to follow "it", such as `passed`. */
  summary: string;
  duration?: number | undefined;
  output: string;
  problems: { message: string; location: Location; stated?: string | undefined; actual?: string | undefined }[];
}
