import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { globSync } from "tinyglobby";

/** Writes the declarations that `exports` leads to. The rest name packages that are bundled, and so are not there. */
export function writeDeclarations() {
  const options = "--noEmit false --noCheck --declaration --emitDeclarationOnly --rootDir packages --outDir dist/types";
  execFileSync(process.execPath, ["node_modules/typescript-native/bin/tsc", ...options.split(" ")], {
    stdio: "inherit",
  });

  const targets = Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports);
  const reached = new Set(targets.flatMap(({ types }) => (types ? resolve(types) : [])));
  for (const path of reached) {
    for (const [, stem] of readFileSync(path, "utf8").matchAll(/(?:from |import\()"(\.[^"]*)\.ts"/g))
      reached.add(resolve(dirname(path), `${stem}.d.ts`));
  }
  for (const path of globSync("dist/types/**")) if (!reached.has(resolve(path))) rmSync(path);
}
