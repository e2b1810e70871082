import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";

/** The `modules` folder that many programs share. */
export class ModuleFolder {
  readonly path: string;
  readonly #files = new Map<string, string>();

  constructor(path: string) {
    this.path = path;
  }

  /** A name that can be recognised, and that differs wherever `identity` does. */
  nameFor(path: string, identity: string, extension: string): string {
    const hash = createHash("sha256").update(identity).digest("hex").slice(0, 10);
    return `${basename(path)
      .replace(/[^\w.-]/g, "_")
      .slice(0, 80)}.${hash}${extension}`;
  }

  add(name: string, text: string): void {
    this.#files.set(name, text);
  }

  /** Adds an ES module that is named by its content. */
  addShim(path: string, text: string): string {
    const name = this.nameFor(path, text, ".mjs");
    this.add(name, text);
    return name;
  }

  /** A program that is being written, or run, at the same time never sees half a file. */
  async write(): Promise<void> {
    if (this.#files.size > 0) await mkdir(this.path, { recursive: true });
    for (const [name, text] of this.#files) {
      const file = join(this.path, name);
      if ((await readFile(file, "utf8").catch(() => undefined)) === text) continue;
      const draft = `${file}.${randomUUID()}`;
      await writeFile(draft, text);
      await rename(draft, file);
    }
  }
}
