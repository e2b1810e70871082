import { sep } from "node:path";
import { readDocument, stampAsOf, stampOf, statOf, type Document, type GitChange } from "@tskeptic/core";

/** The stamp of a path where there is nothing. */
const ABSENT = "";

/** What a path was like when it was last looked at. */
interface Sighting {
  /** Unset if it cannot vouch for the text, since the file was written at about the time that it was read. */
  stamp: string | undefined;
  exists: boolean;
  /** It was written while a run was using it, so that the run may have seen another text than the one that is kept. */
  isTorn?: boolean;
}

/** The files that a service has read or looked for, with unsaved texts over them. It finds out which have changed. */
export class KnownFiles {
  /** By path. Each Disk of the service reads through it, and adds to it. */
  readonly documents: Map<string, Document> = new Map();
  readonly #sightings = new Map<string, Sighting>();
  /** What `setText` was given since the last `refresh`. It waits, so that no run sees a text change. */
  readonly #newTexts = new Map<string, string | undefined>();
  readonly #noted = new Set<string>();
  /** When `refresh` last ended. No file that is not tracked yet was read before. */
  #refreshedAt = Date.now();

  get hasUnsaved(): boolean {
    return [...this.documents.values()].some(({ unsaved }) => unsaved);
  }

  has(path: string): boolean {
    return this.#sightings.has(path);
  }

  setText(path: string, text: string | undefined): void {
    this.#newTexts.set(path, text);
  }

  /** Has `refresh` look at a path that may be unknown. */
  note(path: string): void {
    this.#noted.add(path);
  }

  /** Begins to keep track of the documents, and of `paths`. */
  track(paths: Iterable<string>): void {
    const startedAt = this.#refreshedAt;
    for (const path of [...this.documents.keys(), ...paths]) {
      if (this.#sightings.has(path)) continue;
      const stamp = stampAsOf(path, startedAt);
      // `Date.now()` drops the fraction of a millisecond that a file's time keeps.
      const isTorn = stamp === undefined && (statOf(path)?.ctimeMs ?? 0) > startedAt + 1;
      const exists = stamp !== ABSENT || this.documents.has(path);
      // A file that is neither torn nor read cannot be compared by its text, so its stamp has to do.
      const isComparable = isTorn || this.documents.has(path);
      this.#sightings.set(path, { stamp: stamp ?? (isComparable ? undefined : stampOf(path)), exists, isTorn });
    }
  }

  /** Whether `refresh` may find a change among the paths that `isWanted` accepts. */
  maybeChanged(isWanted: (path: string) => boolean): boolean {
    return [...this.#sightings].some(([path, { stamp }]) => isWanted(path) && stampOf(path) !== stamp);
  }

  /** Brings the documents up to date, and gives what has changed since the last call. */
  refresh(): GitChange[] {
    // A call that was cut short may have read files since.
    this.track([]);
    const outdated = [...this.#sightings].filter(([path, { stamp }]) => stampOf(path) !== stamp);
    const paths = new Set([...this.#newTexts.keys(), ...this.#noted, ...outdated.map(([path]) => path)]);
    const changes = [...paths].flatMap((path) => this.#update(path) ?? []);
    this.#newTexts.clear();
    this.#noted.clear();
    this.#refreshedAt = Date.now();
    return changes;
  }

  #update(path: string): GitChange | undefined {
    const before = this.#sightings.get(path);
    const old = this.documents.get(path) ?? this.#savedUnderNewText(path);
    const stamp = old ? stampAsOf(path, Date.now()) : stampOf(path);
    const now = this.#textNow(path, old, stamp !== ABSENT);
    const exists = now !== undefined || stamp !== ABSENT;
    this.#sightings.set(path, { stamp, exists });
    if (now) this.documents.set(path, now);
    else this.documents.delete(path);

    const isSame = old ? now?.text === old.text : !now && stamp === before?.stamp;
    if (isSame && !before?.isTorn) return undefined;
    const existed = before?.exists ?? old !== undefined;
    return { path, kind: kindOfChange(existed, exists), ...(old && !before?.isTorn && { oldText: old.text }) };
  }

  /** The file that an unsaved text is about to hide, if nothing has read it. */
  #savedUnderNewText(path: string): Document | undefined {
    return this.#newTexts.has(path) && !this.has(path) && statOf(path)?.isFile() ? readDocument(path) : undefined;
  }

  /** A file that has not been read so far is not read now. */
  #textNow(path: string, old: Document | undefined, isOnDisk: boolean): Document | undefined {
    const text = this.#newTexts.get(path);
    if (text !== undefined) return { path, text, unsaved: true };
    if (old?.unsaved && !this.#newTexts.has(path)) return old;
    return old && isOnDisk ? readDocument(path) : undefined;
  }
}

export function kindOfChange(existed: boolean, exists: boolean): GitChange["kind"] {
  if (!exists) return "deleted";
  return existed ? "edited" : "added";
}

/** Whether a path stands for the list of a folder's files. */
export function isListing(path: string): boolean {
  return path.endsWith(sep);
}
