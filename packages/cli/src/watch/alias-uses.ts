import { aliasImportsIn } from "@tskeptic/core";
import type { Project } from "@tskeptic/service";

/** The prelude learns an alias for a package from all of the documents, so an edit to one can affect any other. */
export class AliasUses {
  /** By document. */
  readonly #imports = new Map<string, { name: string }[]>();

  /** Reads these documents again. Returns the names that may have become an alias, or ceased to be one. */
  update(documents: Iterable<string>, project: Project): string[] {
    const packages = new Set(project.workspace.packages.map(({ name }) => name));
    const names: string[] = [];
    let hasChanged = false;
    for (const path of documents) {
      const before = this.#imports.get(path) ?? [];
      const after = aliasImportsIn(project.documents.get(path).text, packages);
      this.#imports.set(path, after);
      hasChanged ||= JSON.stringify(before) !== JSON.stringify(after);
      names.push(...before.map(({ name }) => name));
    }
    return hasChanged ? [...names, ...[...this.#imports.values()].flat().map(({ name }) => name)] : [];
  }
}
