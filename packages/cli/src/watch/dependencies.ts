import { readDocument, SOURCE_FILE, specifiersIn, type Resolver } from "@tskeptic/core";

/** One file on disk that examples reach. */
export interface Module {
  /** As it was when the examples last ran. */
  text: string;
  resolver: Resolver;
  /** For each specifier: the file with its types, and the file that runs. */
  targets: Map<string, string[]>;
}

/** Which of the workspace's files import which. */
export class Dependencies {
  readonly modules: Map<string, Module> = new Map();

  /** Resolves a specifier, and takes in all that it leads to. */
  follow(specifier: string, importer: string, resolver: Resolver): string[] {
    const files = targetsOf(specifier, importer, resolver);
    this.add(files, resolver);
    return files;
  }

  add(files: readonly string[], resolver: Resolver): void {
    const pending = [...files];
    for (const path of pending) {
      if (this.modules.has(path)) continue;
      const { text } = readDocument(path);
      const specifiers = new Set(SOURCE_FILE.test(path) ? specifiersIn(text) : []);
      const targets = new Map(Array.from(specifiers, (specifier) => [specifier, targetsOf(specifier, path, resolver)]));
      this.modules.set(path, { text, resolver, targets });
      pending.push(...[...targets.values()].flat());
    }
  }

  importersOf(path: string): string[] {
    return [...this.modules].flatMap(([importer, { targets }]) =>
      [...targets.values()].some((files) => files.includes(path)) ? importer : [],
    );
  }
}

function targetsOf(specifier: string, importer: string, resolver: Resolver): string[] {
  const found = (["types", "import", "require"] as const).map((purpose) =>
    resolver.resolve(specifier, importer, purpose),
  );
  return [...new Set(found)].filter((file): file is string => typeof file === "string" && !resolver.isInstalled(file));
}
