import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import nativeManifest from "typescript-native/package.json" with { type: "json" };
import { hasCode, UsageError } from "../base/errors.ts";
import type { Disk } from "../project/workspace/disk.ts";
import { installedTypeScript } from "../project/workspace/installed.ts";
import type { Package } from "../project/workspace/package.ts";
import { classicCompiler } from "./classic.ts";
import type { Compiler, CompilerChoice } from "./compiler.ts";
import type { TscCommand } from "./native-process.ts";
import type { NativeClient } from "./native.ts";

/** Finds which compiler a name stands for in a package, without starting it. */
export function chooseCompiler(name: CompilerChoice["name"], pkg: Package, disk: Disk): CompilerChoice {
  if (name === "native") return { name, version: nativeManifest.version };
  const typescript = installedTypeScript(pkg, disk);
  if (!typescript) {
    throw new UsageError(
      `--compiler project needs TypeScript to be installed in ${pkg.directory}. Install it, or leave the flag out.`,
    );
  }
  const [major = 0, minor = 0] = typescript.version.split(".").map(Number);
  if (major < 5 || (major === 7 && minor === 0)) {
    throw new UsageError(
      `--compiler project works with TypeScript 5, 6, and 7.1 or later, but ${pkg.name} has ${typescript.version}. Upgrade it, or leave the flag out.`,
    );
  }
  return { name, ...typescript };
}

/** Starts a compiler, which the caller must close. */
export async function startCompiler({ version, directory }: CompilerChoice, cwd: string): Promise<Compiler> {
  if (directory && parseInt(version) < 7) return classicCompiler(directory);
  const { nativeCompiler } = await import("./native.ts");
  if (directory) return nativeCompiler(await projectClient(directory), projectTsc(directory), cwd);
  return nativeCompiler(await import("./native-client.ts"), ownTsc(), cwd);
}

async function projectClient(directory: string): Promise<NativeClient> {
  const projectRequire = createRequire(join(directory, "package.json"));
  const load = (specifier: string): Promise<object> => import(pathToFileURL(projectRequire.resolve(specifier)).href);
  return { ...(await load("typescript/async")), ...(await load("typescript/fs")) } as NativeClient;
}

/** The package's `bin`, which knows where its version keeps the binary. */
function projectTsc(directory: string): TscCommand {
  const { bin } = createRequire(import.meta.url)(join(directory, "package.json")) as { bin: { tsc: string } };
  return { executable: process.execPath, args: [join(directory, bin.tsc)] };
}

function ownTsc(): TscCommand {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  try {
    const directory = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
    return { executable: join(directory, "lib", process.platform === "win32" ? "tsc.exe" : "tsc"), args: [] };
  } catch (error) {
    if (!hasCode(error, "MODULE_NOT_FOUND")) throw error;
    throw new UsageError(
      `The native compiler, ${name}, is not installed. Install tskeptic with its optional dependencies, or use --compiler project.`,
    );
  }
}
