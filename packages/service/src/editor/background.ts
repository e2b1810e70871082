import type { Report } from "../model/report.ts";
import type { Flags } from "../options/options.ts";
import type { Desk } from "../service/desk.ts";
import { ProjectService, type RunOptions } from "../service/project-service.ts";

/**
 * A second service, for what may take long enough to hold up the answers to keystrokes. It starts no compiler until it
 * needs one. Each call sees the texts as they were when it was made, so that its lines mean what the caller meant.
 */
export class Background {
  readonly #service: ProjectService;
  #newTexts = new Map<string, string | undefined>();
  /** Settles when the calls so far are done. It never rejects. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(flags: Flags) {
    this.#service = new ProjectService(flags);
  }

  setText(path: string, text: string | undefined): void {
    this.#newTexts.set(path, text);
  }

  noteChange(path: string): void {
    this.#service.noteChange(path);
  }

  run(examples: readonly string[], options: RunOptions): Promise<Report> {
    return this.#inTurn(() => this.#service.run(examples, options));
  }

  atDesk<T>(work: (desk: Desk) => Promise<T>, options?: RunOptions): Promise<T> {
    return this.#inTurn(() => this.#service.atDesk(work, options));
  }

  close(): Promise<void> {
    return this.#service.close();
  }

  #inTurn<T>(call: () => Promise<T>): Promise<T> {
    const texts = this.#newTexts;
    this.#newTexts = new Map();
    const result = this.#turn.then(() => {
      for (const [path, text] of texts) this.#service.setText(path, text);
      return call();
    });
    this.#turn = Promise.allSettled([result]);
    return result;
  }
}
