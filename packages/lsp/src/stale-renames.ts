// Looks, in the pauses between edits, for renamed declarations whose examples have been left behind.
import { getOrCreate } from "@tskeptic/core";
import type { StaleRename } from "@tskeptic/service/editor";
import type { Command } from "vscode-languageserver";
import { FOLLOW_RENAME_COMMAND } from "./protocol.ts";
import type { OpenFile, Session } from "./session.ts";

export class StaleRenames {
  readonly #session: Session;
  /** By URI, for the texts as they are. */
  readonly #searches = new Map<string, Promise<StaleRename[]>>();
  readonly #found = new Map<string, StaleRename[]>();
  #round = new AbortController();

  constructor(session: Session) {
    this.#session = session;
  }

  /** What has been found so far. */
  known({ document }: OpenFile): StaleRename[] {
    return this.#found.get(document.uri) ?? [];
  }

  of({ document: { uri }, project, path }: OpenFile): Promise<StaleRename[]> {
    const { signal } = this.#round;
    const search = async (): Promise<StaleRename[]> => {
      const renames = await project.service.staleRenames(path, { signal }).catch((error: unknown) => {
        if (!signal.aborted) this.#session.complain(error);
        return [];
      });
      if (!signal.aborted) this.#found.set(uri, renames);
      return renames;
    };
    return getOrCreate(this.#searches, uri, search);
  }

  noteChange(): void {
    this.#round.abort();
    this.#round = new AbortController();
    this.#searches.clear();
    this.#found.clear();
  }
}

export function followCommand(uri: string, { from, to, examples }: StaleRename): Command {
  const title = `Rename ${from} to ${to} in ${examples === 1 ? "1 example" : `${examples} examples`}`;
  return { title, command: FOLLOW_RENAME_COMMAND, arguments: [uri, from, to] };
}
