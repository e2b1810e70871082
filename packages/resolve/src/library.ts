// Sets enhanced-resolve up to follow Node. As it comes it follows webpack, which tries more before it gives up.
import { basename, delimiter, dirname, join } from "node:path";
import enhanced, { type FileSystem, type ResolveRequest, type Resolver } from "enhanced-resolve";
import { entryCandidates } from "./folder-entry.ts";
import { asNodeReads, nodeConditions, type SpecifierKind } from "./targets.ts";

/** The fields of a package.json that resolution reads, not yet validated. */
interface ResolutionFields {
  name?: unknown;
  main?: unknown;
  exports?: unknown;
  imports?: unknown;
}

/** All that resolution asks of the disk. The caller decides what is cached, and for how long. */
export interface FileView {
  kind(path: string): "file" | "folder" | undefined;
  /** A folder's package.json. What this throws is passed on, unless it has a `code`. */
  manifest(folder: string): ResolutionFields | undefined;
}

/**
 * A file that is there, or `undefined` where Node gives up; or, from a package.json, a path or another specifier that
 * is yet to be looked for.
 */
type Lead =
  { file: string | undefined } | { target: string; manifest: string } | { specifier: string; manifest: string };

/** Gives an error where there is no lead. */
export type Search = (specifier: string, directory: string) => Lead | Error;

type Callback = (error: unknown, result?: unknown) => void;
type Result = ResolveRequest & { lead?: Lead };

const ABSENT = Object.assign(new Error("There is no such file."), { code: "ENOENT" });

export function createSearch(files: FileView, kind: SpecifierKind, conditions: readonly string[]): Search {
  const globalFolders = kind === "require" ? (process.env.NODE_PATH?.split(delimiter) ?? []) : [];
  const resolver = enhanced.ResolverFactory.createResolver({
    fileSystem: fileSystemOver(files),
    conditionNames: [...nodeConditions(kind), ...conditions],
    modules: ["node_modules", ...globalFolders.filter((folder) => folder !== "")],
    symlinks: false,
    // `stopAtFolders` does the work of these two.
    mainFields: [],
    mainFiles: [],
    // This gives the targets of `exports` a hook of their own.
    extensionAliasForExports: true,
  });
  stopAtTargets(resolver);
  stopAtFolders(resolver, files, kind);
  if (kind === "import") stopInFirstPackage(resolver, files);
  return (specifier, directory) => {
    let found: Lead | Error = ABSENT;
    // The file system answers at once, and so does this. A null character keeps `?` and `#` part of the name.
    resolver.resolve({}, directory, specifier.replace(/(?<!^)[?#]/g, "\0$&"), {}, (error, _text, result?: Result) => {
      found = error ?? result?.lead ?? { file: String(result?.path) };
    });
    return found;
  };
}

/** Ends a search at a hook, if `leadOf` gives a lead. */
function stopAt(resolver: Resolver, hook: string, leadOf: (request: ResolveRequest) => Lead | undefined): void {
  resolver.getHook(hook).tapAsync({ name: "StopAt", stage: -1 }, (request, _context, callback) => {
    const lead = leadOf(request);
    const result: Result | undefined = lead && { ...request, lead };
    callback(null, result);
  });
}

/** Node takes the first valid target as it stands. It adds no extension, and tries no other if the file is missing. */
function stopAtTargets(resolver: Resolver): void {
  const written = ({ relativePath = "", query = "", fragment = "" }: ResolveRequest): string =>
    relativePath + query + fragment;
  const manifestOf = ({ descriptionFilePath = "" }: ResolveRequest): string => descriptionFilePath;
  for (const hook of ["exports-field-relative", "imports-field-relative"]) {
    stopAt(resolver, hook, (request) => ({ target: written(request), manifest: manifestOf(request) }));
  }
  stopAt(resolver, "imports-resolve", (request) => ({ specifier: written(request), manifest: manifestOf(request) }));
}

/** Only `require` goes on from a folder that has no entry, and only if its package.json names none. */
function stopAtFolders(resolver: Resolver, files: FileView, kind: SpecifierKind): void {
  stopAt(resolver, "undescribed-existing-directory", ({ path }) => {
    const field = files.manifest(String(path))?.main;
    const main = typeof field === "string" && field !== "" ? field : undefined;
    const file = entryCandidates(String(path), main).find((candidate) => files.kind(candidate) === "file");
    return file !== undefined || main !== undefined || kind === "import" ? { file } : undefined;
  });
}

/** To `import`, a package is a folder, and a subpath that `exports` does not map is a URL within it. */
function stopInFirstPackage(resolver: Resolver, files: FileView): void {
  resolver.getHook("resolve-as-module").tapAsync({ name: "OnlyFolders", stage: -1 }, ({ path }, _context, callback) => {
    // `null` ends this branch of the search, and `undefined` goes on with it.
    callback(null, files.kind(String(path)) === "folder" ? undefined : null);
  });
  stopAt(resolver, "resolve-in-package", ({ path, request = ".", directory }) => {
    const subpath = directory ? `${request}/` : request;
    const isPath = subpath !== "." && !files.manifest(String(path))?.exports;
    return isPath ? { target: subpath, manifest: join(String(path), "package.json") } : undefined;
  });
}

/** With links left to the caller, enhanced-resolve needs only these two methods. */
function fileSystemOver(files: FileView): FileSystem {
  const manifests = new WeakMap<ResolutionFields, ResolutionFields>();
  const read = (folder: string): ResolutionFields | undefined => {
    // A package's scope ends at node_modules.
    const manifest = basename(folder) === "node_modules" ? {} : files.manifest(folder);
    if (manifest && !manifests.has(manifest)) {
      const { name, main, exports, imports } = manifest;
      manifests.set(manifest, { name, main, exports: asNodeReads(exports), imports: asNodeReads(imports) });
    }
    return manifest && manifests.get(manifest);
  };
  const stat = (path: string, callback: Callback): void => {
    const kind = files.kind(path);
    callback(kind ? null : ABSENT, { isFile: () => kind === "file", isDirectory: () => kind === "folder" });
  };
  const readJson = (path: string, callback: Callback): void => {
    let manifest: ResolutionFields | undefined;
    try {
      manifest = read(dirname(path));
    } catch (error) {
      callback(error);
      return;
    }
    callback(manifest ? null : ABSENT, manifest);
  };
  return { stat, readJson } as unknown as FileSystem;
}
