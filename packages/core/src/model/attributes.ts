/** What a fence, a directive or front matter says of an example. */
export interface Attributes {
  ignore?: true;
  /** `process.platform` values and `node<major>`. */
  ignoreOn?: string[];
  noRun?: true;
  /** The texts that must occur in the error. */
  shouldThrow?: string[];
  /** The texts that must occur in the diagnostics. */
  compileFail?: string[];
  /** Such as `TS2345`. */
  codes?: string[];
  edition?: string;
  noPrelude?: true;
  standalone?: true;
  timeout?: number;
  network?: true;
  dom?: true;
  tempdir?: true;
  /** The ISO time at which the clock starts. */
  now?: string;
  /** The name or the folder of the workspace's package that it is tested with. */
  package?: string;
  /** The names and modules that stand for the reader's own. */
  placeholders?: string[];
  /** From `import.meta.vitest`. */
  evaluateValues?: true;
  /** From mdBook's `hidelines=<prefix>`. */
  hiddenPrefix?: string;
  /** From `skt-<name>`. */
  template?: string;
  isTemplate?: true;
  continues?: true;
  file?: string;
  isOutput?: true;
}

const NODE_MAJOR = `node${parseInt(process.versions.node)}`;

/** Whether the attributes rule the example out on this platform and version of Node. */
export function isIgnored({ ignore, ignoreOn = [] }: Attributes): boolean {
  return ignore ?? ignoreOn.some((target) => target === process.platform || target === NODE_MAJOR);
}
