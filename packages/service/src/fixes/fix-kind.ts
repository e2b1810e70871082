import type { Edit, Language, Location } from "@tskeptic/core";
import type { Remedy } from "../model/verdict.ts";
import type { Subject } from "./subject.ts";

/**
 * - `choice`: only the author can decide. It is offered as it is.
 * - `doubtful`: it is offered if the problem goes with it, and is then a rival to any other.
 * - `likely`: the same, and it is safe if it has no rival and brings no new problem.
 * - `known`: git shows it. It is safe if the problem goes, since what else it brings was there before.
 */
export type Certainty = "choice" | "doubtful" | "likely" | "known";

/** A way in which one problem of an example might be cured. */
export interface Proposal extends Pick<Remedy, "title" | "at" | "renames"> {
  certainty: Certainty;
  /** Offsets are into the example's code. After a `\n`, the text goes on at the margin of the line that it is in. */
  edits?: Edit[];
  /** Edits of the document itself, such as those of the fence. */
  documentEdits?: (Location & { text: string })[];
  /** The language that those give the example. */
  language?: Language;
}

/** One kind of fix. It proposes what it can for an example, and `findRemedies` checks each proposal. */
export type FixKind = (subject: Subject) => Proposal[] | Promise<Proposal[]>;
