import { execFileSync } from "node:child_process";

export function writeDeclarations() {
  const options = "--noEmit false --noCheck --declaration --emitDeclarationOnly --rootDir packages --outDir dist/types";
  execFileSync(process.execPath, ["node_modules/typescript-native/bin/tsc", ...options.split(" ")], {
    stdio: "inherit",
  });
}
