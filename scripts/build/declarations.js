import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { globSync } from "tinyglobby";

const RELATIVE_IMPORT = /(?:from |import\()"(\.[^"]*)\.ts"/g;

/** Writes the declarations that `exports` leads to. The others are removed, since they import packages that users lack. */
export function writeDeclarations() {
  const options =
    "--noEmit false --noCheck --declaration --stripInternal --emitDeclarationOnly --rootDir packages --outDir dist/types";
  execFileSync(process.execPath, ["node_modules/typescript-native/bin/tsc", ...options.split(" ")], {
    stdio: "inherit",
  });

  const targets = Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports);
  const reached = new Set(targets.flatMap(({ types }) => (types ? resolve(types) : [])));
  // The loop also visits what it adds.
  for (const path of reached) {
    const imports = readFileSync(path, "utf8").matchAll(RELATIVE_IMPORT);
    for (const [, stem] of imports) reached.add(resolve(dirname(path), `${stem}.d.ts`));
  }
  const unreached = globSync("dist/types/**").filter((path) => !reached.has(resolve(path)));
  for (const path of unreached) rmSync(path);
}
