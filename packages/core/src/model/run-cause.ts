/** Why a run failed, as data, so that nothing need read the message that a user is shown. */
export type RunCause =
  /** A variable that nothing declares was read. */
  | { kind: "undefined-name"; name: string }
  /** An import or a `require` found nothing. `specifier` is as written, and `isOwn` if the Unit wrote it. */
  | { kind: "missing-module"; specifier: string; isOwn: boolean }
  /** Only another runtime or a newer Node has what was imported: a URL, `bun:test`, a later built-in module. */
  | { kind: "other-runtime"; specifier: string }
  /** Only a bundler's plugin can load a file with this extension. */
  | { kind: "needs-plugin"; extension: string }
  /** A file or folder that was to be read is not there. */
  | { kind: "missing-file"; path: string }
  /** The DOM package that the example asks for is not installed. */
  | { kind: "missing-dom"; name: string }
  /** The network guard refused a connection, a look-up or a connection failed, or a URL was relative to a page. */
  | { kind: "no-host" }
  /** Node, or Vite, refused the Unit's own code before any of it ran. */
  | { kind: "syntax" }
  /** The time was up, and only timers or message channels were still open. */
  | { kind: "left-running" }
  /** The time was up while a server listened, or a server's port was taken. */
  | { kind: "serving" }
  /**
   * Anything else that was thrown. `name` is empty for what is no error, and `text` is the thrower's own message.
   * `dependency` is the installed package that the innermost frame is in, if it is in one.
   */
  | { kind: "error"; name: string; text: string; dependency?: string };
