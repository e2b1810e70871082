import { createHash, randomUUID } from "node:crypto";
import { mkdirSync } from "node:fs";
import { readFile, rename, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { isPathError } from "../base/errors.ts";
import type { SuppliedNode } from "../graph/module-node.ts";

const EXTENSIONS: Partial<Record<string, string>> = { commonjs: ".cjs", json: ".json" };

/** A file name that a reader can recognise as `path`, and that differs wherever `identity` does. */
function hashedName(path: string, identity: string, extension: string): string {
  const safeName = basename(path).replace(/[^\w.-]/g, "_");
  const hash = createHash("sha256").update(identity).digest("hex");
  return `${safeName.slice(0, 80)}.${hash.slice(0, 10)}${extension}`;
}

/** The name of a supplied module's file. It depends on the code, since two jobs may have different code for a path. */
export function writtenName({ path, suffix, source }: SuppliedNode): string {
  return hashedName(path, path + suffix + source.supplied.code, EXTENSIONS[source.format] ?? ".mjs");
}

async function hasContent(file: string, text: string): Promise<boolean> {
  try {
    return (await readFile(file, "utf8")) === text;
  } catch (error) {
    // A file that is missing or unreadable is written anew.
    if (!isPathError(error)) throw error;
    return false;
  }
}

/** The files that one program adds to the `modules` folder, which many programs share. */
export class ModuleFolder {
  readonly path: string;
  readonly #files = new Map<string, string>();

  constructor(path: string) {
    this.path = path;
  }

  add(name: string, text: string): void {
    this.#files.set(name, text);
  }

  /** Adds an ES module that is named by its content, and returns its specifier. */
  addShim(path: string, text: string): string {
    const name = hashedName(path, text, ".mjs");
    this.add(name, text);
    return `./${name}`;
  }

  /** Each file is renamed into place, so a program that is written or run at the same time never sees half of one. */
  async write(): Promise<void> {
    if (this.#files.size > 0) mkdirSync(this.path, { recursive: true });
    for (const [name, text] of this.#files) {
      const file = join(this.path, name);
      if (await hasContent(file, text)) continue;
      const temporary = `${file}.${randomUUID()}`;
      await writeFile(temporary, text);
      await rename(temporary, file);
    }
  }
}
