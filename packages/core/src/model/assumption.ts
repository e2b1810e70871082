/** The ways in which a reader completes a fragment. */
type AssumptionKind =
  "context" | "convention" | "placeholder" | "elided" | "alternatives" | "signature" | "meant-error" | "loose-types";

/** One thing that the second reading of an example supplied. */
export interface Assumption {
  kind: AssumptionKind;
  /** The name or the module that it is about. */
  name?: string;
}

/** What an example needs, and this machine does not have. */
export interface Lack {
  kind:
    | "dom"
    | "page"
    | "browser"
    | "open-page"
    | "host"
    | "dependency"
    | "test-globals"
    | "constant"
    | "runtime"
    | "asset"
    | "tsconfig";
  name?: string;
  /** The `dependency` is the package under test, whose source cannot be found. */
  isSource?: boolean;
  /** With `isSource`: it is the tarball that lacks the entry point, under `--packed`. */
  isPacked?: boolean;
}

/** Why a mistake may be none. A mistake with no doubt is sure. */
export type Doubt =
  /** Its page or section is about the past, as a changelog is. */
  | "history"
  /** A tool wrote its page, so the place to fix it is the source. */
  | "generated"
  /** The error rests on a name, a package or an enclosure that was chosen among several. */
  | "guess"
  /** An undefined name stands beside an unused one, which may be meant. */
  | "slip"
  /** Only a strict check objects, and the code may well work. */
  | "strictness"
  /** No small repair makes it parse. */
  | "not-code";
