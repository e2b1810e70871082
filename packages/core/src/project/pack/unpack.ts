import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { extract } from "tar/extract";
import { isSystemError, UsageError } from "../../base/errors.ts";
import { isObject, stringsOf } from "../../base/files/json.ts";
import { isWithin, relativePath } from "../../base/files/paths.ts";
import { Disk } from "../workspace/disk.ts";
import { manifestIn } from "../workspace/manifest.ts";
import type { Package } from "../workspace/package.ts";
import { manifestPathIn } from "../workspace/pnpm-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { managerToPackWith, NPM } from "./manager-command.ts";
import { PackError, runPack } from "./pack-command.ts";
import { checkRanges } from "./ranges.ts";
import { Tarball } from "./tarball.ts";

/** Has the project's package manager pack a package, and unpacks it in a new project in the empty `folder`. */
export async function packAndUnpack(
  pkg: Package,
  workspace: Workspace,
  folder: string,
  signal: AbortSignal,
): Promise<Tarball> {
  try {
    const origin = publishedDirectory(pkg, workspace.disk);
    const usual = managerToPackWith(workspace, process.env);
    // Yarn packs only its own workspaces, so release tools have npm pack any other folder.
    const manager = usual.name === "yarn" && origin !== pkg.directory ? NPM : usual;
    // Only pnpm reads `publishConfig.directory`. Release tools run the others in that folder.
    const directory = manager.name === "pnpm" ? pkg.directory : origin;
    const archive = await runPack({ manager, directory, destination: folder, signal });
    const tarball = await unpack(archive, pkg, origin, join(folder, "consumer"));
    checkRanges(tarball, manager.name);
    return tarball;
  } catch (error) {
    if (!(error instanceof PackError)) throw error;
    throw new UsageError(`${pkg.name} cannot be packed: ${error.message}\nCorrect that, or leave out --packed.`, {
      cause: error,
    });
  }
}

function publishedDirectory({ directory, manifest: { publishConfig } }: Package, disk: Disk): string {
  const [named = "."] = isObject(publishConfig) ? stringsOf(publishConfig.directory) : [];
  const published = resolve(directory, named);
  if (manifestPathIn(published, disk)) return published;
  throw new PackError(`its publishConfig.directory, ${named}, has no package.json. Has it been built?`);
}

async function unpack(archive: string, pkg: Package, origin: string, consumer: string): Promise<Tarball> {
  const modules = join(consumer, "node_modules");
  const directory = join(modules, pkg.name);
  if (relativePath(modules, directory) !== pkg.name || !isWithin(modules, directory)) {
    throw new PackError("its name is not one that a package can be installed under.");
  }
  mkdirSync(directory, { recursive: true });
  writeFileSync(join(consumer, "package.json"), '{ "private": true }\n');
  const files: string[] = [];
  const warnings: unknown[] = [];
  await extract({
    file: archive,
    cwd: directory,
    strip: 1,
    preserveOwner: false,
    // Installing drops links too.
    filter: (_path, entry) => "type" in entry && entry.type === "File",
    onReadEntry: ({ path }) => files.push(join(origin, path.slice(path.indexOf("/") + 1))),
    onwarn: (_code, _message, warning) => warnings.push(warning),
  });
  // tar only warns of a file that it could not write, and goes on to the next.
  const failure = warnings.find((warning) => isSystemError(warning));
  if (failure) throw failure;
  const manifest = manifestIn(directory, new Disk());
  if (!manifest) throw new PackError("its tarball has no package.json.");
  return new Tarball({ pkg, origin, consumer, directory, manifest, files: new Set(files) });
}
