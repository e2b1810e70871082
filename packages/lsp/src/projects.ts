// Which project a document belongs to, and the way between the client's URIs and the service's paths.
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { getOrCreate, isWithin, statOf, upFrom } from "@tskeptic/core";
import type { Flags } from "@tskeptic/service";
import { EditorService } from "@tskeptic/service/editor";
import type { Place } from "tskeptic/service";
import type { Location, Range } from "vscode-languageserver";

const MANIFESTS = ["package.json", "deno.json", "deno.jsonc"];

/** A folder that the command would be run in. */
export class Project {
  readonly service: EditorService;
  /** As the client knows it, which may be through a link. */
  readonly #folder: string;
  readonly #realFolder: string;
  /** By real path, the URI that the client has opened. */
  readonly #uris = new Map<string, string>();

  constructor(folder: string, flags: Flags) {
    this.service = new EditorService({ ...flags, cwd: folder });
    this.#folder = folder;
    this.#realFolder = this.service.realPath(folder);
  }

  pathOf(uri: string): string {
    return this.service.realPath(fileURLToPath(uri));
  }

  /** The same, for a document that is opened. From now on, places in it are given under just this URI. */
  open(uri: string): string {
    const path = this.pathOf(uri);
    this.#uris.set(path, uri);
    return path;
  }

  /** `file` is as a report gives it. */
  uriOf(file: string): string {
    const path = resolve(this.#realFolder, file);
    const isInFolder = isWithin(this.#realFolder, path);
    const asGiven = isInFolder ? join(this.#folder, relative(this.#realFolder, path)) : path;
    return this.#uris.get(path) ?? pathToFileURL(asGiven).href;
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.file), range: rangeOf(place) };
  }
}

/** The service counts from 1, and the protocol from 0. Both count columns in UTF-16 code units. */
function rangeOf({ line, column, endLine = line, endColumn = column }: Place): Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: endLine - 1, character: endColumn - 1 } };
}

/** Starts a service for each project that the editor opens a file of. */
export class Projects {
  readonly #flags: Flags;
  readonly #byFolder = new Map<string, Project>();
  #workspaceFolders: string[] = [];

  constructor(flags: Flags) {
    this.#flags = flags;
  }

  /** The projects at the top of the editor's workspace. */
  get topmost(): Project[] {
    return this.#workspaceFolders.filter((folder) => statOf(folder)).map((folder) => this.#at(folder));
  }

  setWorkspaceFolders(uris: readonly string[]): void {
    this.#workspaceFolders = uris.filter(isFileUri).map((uri) => resolve(fileURLToPath(uri)));
  }

  /**
   * A file in the editor's workspace belongs to the outermost package there. Any other belongs to the nearest one.
   * What is not on a disk, or is an installed dependency's, belongs to none.
   */
  of(uri: string): Project | undefined {
    if (!isFileUri(uri)) return undefined;
    const path = fileURLToPath(uri);
    const folders = upFrom(dirname(path));
    const top = folders.findLast((folder) => this.#workspaceFolders.includes(folder));
    if (/(?:^|[\\/])node_modules[\\/]/.test(top ? relative(top, path) : path)) return undefined;
    const packages = folders.filter((folder) => MANIFESTS.some((name) => statOf(join(folder, name))));
    const folder = top ? (packages.findLast((item) => isWithin(top, item)) ?? top) : packages[0];
    return folder === undefined ? undefined : this.#at(folder);
  }

  async close(): Promise<void> {
    const started = [...this.#byFolder.values()];
    this.#byFolder.clear();
    await Promise.all(started.map(({ service }) => service.close()));
  }

  #at(folder: string): Project {
    return getOrCreate(this.#byFolder, folder, () => new Project(folder, this.#flags));
  }
}

function isFileUri(uri: string): boolean {
  return uri.startsWith("file:");
}
