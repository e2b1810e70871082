import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import nativeManifest from "typescript-native/package.json" with { type: "json" };
import type { Disk } from "../project/workspace/disk.ts";
import type { Package } from "../project/workspace/package.ts";
import { Thread } from "../base/thread.ts";
import { installedTypeScript } from "../project/workspace/installed.ts";
import { reasonOf, UsageError } from "../base/errors.ts";
import type { ClassicService } from "./classic.thread.ts";
import { CompilerError, OptionsError, type Compiler, type CompilerChoice, type Program } from "./compiler.ts";
import type { NativeClient } from "./native.ts";
import { distUrl } from "../base/built-files.ts";

export function chooseCompiler(name: CompilerChoice["name"], pkg: Package, disk: Disk): CompilerChoice {
  if (name === "native") return { name, version: nativeManifest.version };
  const found = installedTypeScript(pkg, disk);
  if (!found)
    throw new UsageError(
      `--compiler project needs TypeScript to be installed in ${pkg.directory}. Install it, or leave the flag out.`,
    );
  const [major = 0, minor = 0] = found.version.split(".").map(Number);
  if (major < 5 || (major === 7 && minor === 0)) {
    throw new UsageError(
      `--compiler project works with TypeScript 5, 6, and 7.1 or later, but ${pkg.name} has ${found.version}. Upgrade it, or leave the flag out.`,
    );
  }
  return { name, ...found };
}

export async function startCompiler({ version, directory }: CompilerChoice, cwd: string): Promise<Compiler> {
  if (directory && parseInt(version) < 7) return classicCompiler(directory);
  const { nativeCompiler } = await import("./native.ts");
  if (!directory) return nativeCompiler(await import("./native-client.ts"), nativeExecutable(), cwd);
  const load = (subpath: string): Promise<object> =>
    import(pathToFileURL(createRequire(join(directory, "package.json")).resolve(`typescript/${subpath}`)).href);
  return nativeCompiler({ ...(await load("async")), ...(await load("fs")) } as NativeClient, undefined, cwd);
}

function nativeExecutable(): string {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  try {
    const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
    return join(dirname(manifest), "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
  } catch {
    throw new UsageError(
      `The native compiler, ${name}, is not installed. Install tskeptic with its optional dependencies, or use --compiler project.`,
    );
  }
}

function classicCompiler(directory: string): Compiler {
  const thread = new Thread<ClassicService>(distUrl("classic.thread.js"), directory);
  const fail = (error: Error): never => {
    throw error.name === "OptionsError"
      ? new OptionsError(error.message)
      : new CompilerError(`The project's TypeScript failed: ${reasonOf(error)}`);
  };
  let count = 0;
  return {
    async createProgram(spec) {
      const id = count++;
      await thread.call("create", id, spec).catch(fail);
      const ask =
        (method: keyof Program) =>
        (...args: unknown[]) =>
          thread.call("ask", id, method, args).catch(fail);
      // `then` must be absent, or the Program would be taken for a promise.
      return new Proxy({} as Program, {
        get: (_, method) => (method === "then" ? undefined : ask(method as keyof Program)),
      });
    },
    close: () => thread.close(),
  };
}
