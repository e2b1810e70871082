import { groupBy, type Assumption, type Lack } from "@tskeptic/core";
import { describeDoubt } from "@tskeptic/service";
import type { Result } from "tskeptic/service";
import { oneLine } from "./printable.ts";

const MAX_NAMES = 4;

const ASSUMPTIONS: Record<Assumption["kind"], string> = {
  context: "from earlier on the page",
  convention: "as in the other examples",
  placeholder: "placeholders",
  elided: "code left out",
  alternatives: "alternatives",
  signature: "signature",
  "meant-error": "an error that is meant",
  "loose-types": "loose types",
};

export type LackTopic = Lack["kind"] | "source" | "build";

export function topicOf({ kind, isSource, isPacked }: Lack): LackTopic {
  if (isPacked) return "build";
  return isSource ? "source" : kind;
}

export const LACKS: Record<LackTopic, { label: string; cure: string }> = {
  dom: { label: "a DOM", cure: "set `environment` to happy-dom or jsdom, or mark it `dom`" },
  page: { label: "elements on its page", cure: "add them in hidden lines, or in the `setup` setting" },
  browser: {
    label: "more of a browser than this DOM has",
    cure: "stub it in the `preload` setting, or mark it `no_run`",
  },
  "open-page": { label: "a page that stays open", cure: "mark it `no_run`, or stop its timers in a hidden line" },
  host: { label: "a host to connect to", cure: "mark it `no_run`, or `network` if the host is real" },
  dependency: { label: "a dependency", cure: "install it" },
  "test-globals": { label: "a test runner's globals", cure: "import them in the `setup` setting" },
  constant: { label: "a build-time constant", cure: "give it in the `define` setting" },
  runtime: { label: "a newer Node, or another runtime", cure: "use that, or --runtool" },
  asset: { label: "a bundler", cure: "turn on the `vite` setting" },
  tsconfig: {
    label: "a tsconfig that can be read",
    cure: "install what it extends, or name another in the `tsconfig` setting",
  },
  source: { label: "its package's source", cure: "name it in the `entry` setting" },
  build: { label: "its package's built files", cure: 'build the package, and list its files in "files"' },
};

/** Up to a few names, and how many more there are. */
function listNames(items: readonly { name?: string }[]): string {
  const names = [...new Set(items.flatMap(({ name }) => (name === undefined ? [] : oneLine(name))))];
  const hidden = names.length - MAX_NAMES;
  return hidden > 1 ? `${names.slice(0, MAX_NAMES).join(", ")} and ${hidden} more` : names.join(", ");
}

export function withNames(label: string, items: readonly { name?: string }[]): string {
  const names = listNames(items);
  return names ? `${label} (${names})` : label;
}

export function describeAssumed(assumed: readonly Assumption[]): string {
  const byKind = groupBy(assumed, ({ kind }) => kind);
  return Array.from(byKind, ([kind, items]) => withNames(ASSUMPTIONS[kind], items)).join("; ");
}

/** The diagnosis in one line, such as `fragment: placeholders (user, db)`; `undefined` for a result that has none. */
export function describeDiagnosis({ diagnosis, doubt, assumed = [], lacks = [] }: Result): string | undefined {
  if (diagnosis === "fragment") return `fragment: ${describeAssumed(assumed)}`;
  if (diagnosis === "mistake") {
    const mistake = assumed.length > 0 ? `mistake, after assuming: ${describeAssumed(assumed)}` : "mistake";
    return doubt ? `${mistake}; ${describeDoubt(doubt)}` : mistake;
  }
  const byKind = groupBy(lacks, topicOf);
  const needs = Array.from(byKind, ([kind, items]) => withNames(LACKS[kind].label, items));
  return diagnosis && `environment: it needs ${needs.join(" and ")}`;
}
