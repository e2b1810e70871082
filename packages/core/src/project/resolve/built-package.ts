import { join } from "node:path";
import type { SpecifierKind } from "@tskeptic/resolve";
import { isObject, stringsOf } from "../../base/files/json.ts";
import { CODE_EXTENSION, DECLARATION_FILE, probeFile, type Purpose } from "../../base/files/probe-file.ts";
import type { Disk } from "../workspace/disk.ts";
import { hasExports } from "../workspace/exports-map.ts";
import { manifestIfValid } from "../workspace/manifest.ts";
import type { Package } from "../workspace/package.ts";
import { namedByMain, namedByMap, type NamedFiles } from "./named-files.ts";
import type { NodeRules } from "./node-rules.ts";
import type { Refusal } from "./refusal.ts";

/** What the packages of a workspace are searched with. */
export interface SearchTools {
  disk: Disk;
  node: NodeRules;
  /** Those that apply besides Node's. */
  conditions: readonly string[];
}

/** A package of the workspace as its package.json describes it, with no regard to its source. */
export class BuiltPackage {
  readonly #pkg: Package;
  readonly #tools: SearchTools;
  readonly #isFile = (path: string): boolean => this.#tools.disk.isFile(path);

  constructor(pkg: Package, tools: SearchTools) {
    this.#pkg = pkg;
    this.#tools = tools;
  }

  /** What is named for a subpath, unless it is hidden. Types are given for whatever either kind can load. */
  named(subpath: string, purpose: Purpose): NamedFiles | undefined {
    const { directory, manifest } = this.#pkg;
    const { disk, conditions } = this.#tools;
    if (!hasExports(manifest)) {
      const path = join(directory, subpath);
      return namedByMain(path, manifestIfValid(path, disk) ?? {}, subpath === ".");
    }
    const fields = [manifest.exports, isObject(manifest.publishConfig) && manifest.publishConfig.exports];
    const kinds: SpecifierKind[] = purpose === "types" ? ["import", "require"] : [purpose];
    for (const field of fields) {
      for (const kind of kinds) {
        const named = namedByMap(directory, { field, subpath, kind, conditions });
        const hasOtherCode = named.otherFormats.some((path) => !DECLARATION_FILE.test(path));
        const typesSuffice = named.types !== undefined && (purpose === "types" || !hasOtherCode);
        if (named.code !== undefined || named.source.length > 0 || typesSuffice) return named;
      }
    }
    return undefined;
  }

  /** What is named for a `#` specifier by `field`, the `imports` of the package.json in `directory`. */
  namedByImports(subpath: string, directory: string, field: unknown, purpose: Purpose): NamedFiles {
    const kind = purpose === "types" ? "import" : purpose;
    return namedByMap(directory, { field, subpath, kind, conditions: this.#tools.conditions });
  }

  /** Why `named` gives nothing. */
  whyHidden(subpath: string, purpose: Purpose): Refusal {
    const exportsOf = `The "exports" of ${this.#pkg.name}`;
    const code = this.#tools.node.errorCode(this.#pkg, subpath, purpose === "types" ? "import" : purpose);
    if (code === "ERR_INVALID_PACKAGE_TARGET") {
      return { refused: `${exportsOf} give "${subpath}" an invalid target. It must begin with "./".`, code };
    }
    const isListed = this.named(subpath, "types") !== undefined;
    return { refused: `${exportsOf} do not list "${subpath}"${isListed ? ` for ${purpose}` : ""}.`, code };
  }

  /** The file that exists for a purpose. A package of types alone runs as an empty module. */
  file(named: NamedFiles, purpose: Purpose): string | undefined {
    if (purpose === "types") return this.#typesFile(named);
    const namesCode = named.isExact ? named.code !== undefined : Boolean(this.#pkg.manifest.main);
    return this.codeFile(named) ?? (namesCode ? undefined : this.#typesFile(named));
  }

  codeFile({ code, isExact }: NamedFiles): string | undefined {
    if (code === undefined || this.#isFile(code)) return code;
    if (isExact) return undefined;
    const { directory, manifest } = this.#pkg;
    // Where `main` is missing, Node takes the package's index.
    const isMain = code === join(directory, ...stringsOf(manifest.main));
    return this.#tools.node.required(isMain ? "./" : code, directory);
  }

  #typesFile(named: NamedFiles): string | undefined {
    const probe = (path: string): string | undefined => {
      const takesExtension = !named.isExact || CODE_EXTENSION.test(path);
      return takesExtension ? probeFile(path, "types", this.#isFile) : [path].find(this.#isFile);
    };
    const probeAll = (paths: unknown): string | undefined => stringsOf(paths).map(probe).find(Boolean);
    return probeAll([named.types, named.code]) ?? probeAll(this.codeFile(named));
  }
}
