import { isBuiltin } from "node:module";
import { dirname, isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { asNodeError, importNotDefined, isNotFound, ResolveError } from "./errors.ts";
import { isValidImportsSpecifier } from "./imports-specifier.ts";
import { createSearch, type FileView, type Search } from "./library.ts";
import type { SpecifierKind } from "./targets.ts";

const RELATIVE = /^\.\.?(?:[/\\]|$)/;
const ENDS_IN_DOTS = /(?:^|\/)\.\.?$/;
const INVALID_PACKAGE_NAME = /^(?:\.|@[^/]*$|(?:@[^/]*\/)?[^/]*[%\\])/;

/** Node's two algorithms. Links are not followed. A specifier that leads nowhere throws a `ResolveError`. */
export class NodeResolver {
  readonly #files: FileView;
  readonly #conditions: readonly string[];
  /** Each is set up when it is first needed, since many runs need neither. */
  readonly #searches: Partial<Record<SpecifierKind, Search>> = {};

  /** `conditions` apply besides Node's own, as with `node --conditions`. */
  constructor(files: FileView, conditions: readonly string[] = []) {
    this.#files = files;
    this.#conditions = conditions;
  }

  /** The URL that `import` would look at, whether or not anything is there. */
  importUrl(specifier: string, importer: string): URL {
    if (RELATIVE.test(specifier) || specifier.startsWith("/")) return new URL(specifier, pathToFileURL(importer));
    if (URL.canParse(specifier)) return new URL(specifier);
    if (INVALID_PACKAGE_NAME.test(specifier)) {
      const message = `Invalid module "${specifier}" is not a valid package name imported from ${importer}`;
      throw new ResolveError("ERR_INVALID_MODULE_SPECIFIER", message);
    }
    const url = this.#find(specifier, importer, "import");
    if (url) return url;
    if (specifier.startsWith("#")) throw importNotDefined(specifier, `imported from ${importer}`);
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    throw new ResolveError("ERR_MODULE_NOT_FOUND", `Cannot find package '${name}' imported from ${importer}`);
  }

  /** The file that `require` would load, or a built-in's name with `node:`. It is `undefined` if there is no file. */
  requirePath(specifier: string, importer: string): string | undefined {
    if (specifier.startsWith("file:")) return undefined;
    const url = this.#find(ENDS_IN_DOTS.test(specifier) ? `${specifier}/` : specifier, importer, "require");
    if (url?.protocol !== "file:") return url?.href;
    const path = fileURLToPath(url);
    return this.#files.kind(path) === "file" ? path : undefined;
  }

  #hasImports(folder: string): boolean {
    const manifest = this.#files.manifest(folder);
    if (manifest) return Boolean(manifest.imports);
    return dirname(folder) !== folder && this.#hasImports(dirname(folder));
  }

  #find(specifier: string, importer: string, kind: SpecifierKind): URL | undefined {
    if (isBuiltin(specifier)) return new URL(specifier.replace(/^(?!node:)/, "node:"));
    if (specifier === "" || specifier.includes("\0")) return undefined;
    if (specifier.startsWith("#") && !isValidImportsSpecifier(specifier)) {
      // In a package with no `imports`, `require` takes it for a package's name.
      if (kind === "require" && !this.#hasImports(dirname(importer))) return undefined;
      const fault = `Invalid module "${specifier}" is not a valid internal imports specifier name`;
      throw new ResolveError("ERR_INVALID_MODULE_SPECIFIER", `${fault} imported from ${importer}`);
    }
    const search = (this.#searches[kind] ??= createSearch(this.#files, kind, this.#conditions));
    const lead = search(specifier, dirname(importer));
    if (lead instanceof Error) {
      if (isNotFound(lead)) return undefined;
      throw asNodeError(lead, specifier);
    }
    if ("file" in lead) return lead.file === undefined ? undefined : pathToFileURL(lead.file);
    if ("target" in lead) return new URL(lead.target, pathToFileURL(lead.manifest));
    const isPackage = !isAbsolute(lead.specifier) && !URL.canParse(lead.specifier);
    if (!isPackage) {
      const fault = `Invalid "imports" target "${lead.specifier}" defined for '${specifier}'`;
      throw new ResolveError("ERR_INVALID_PACKAGE_TARGET", `${fault} in the package config ${lead.manifest}`);
    }
    // A target that begins with `#` is a package's name, and is not looked up in `imports` again.
    const url = lead.specifier.startsWith("#") ? undefined : this.#find(lead.specifier, lead.manifest, kind);
    if (url || kind === "require") return url;
    throw new ResolveError("ERR_MODULE_NOT_FOUND", `Cannot find package '${lead.specifier}' imported from ${importer}`);
  }
}
