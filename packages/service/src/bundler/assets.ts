// What a bundler makes of an import that is not JavaScript.
import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { assetKindOf, relativePath, splitQuery } from "@tskeptic/core";
import type { SuppliedModule } from "tskeptic/runner";
import { cssModuleCode } from "./css-module.ts";

const exporting = (text: string): SuppliedModule => ({ code: `export default ${JSON.stringify(text)};` });

/**
 * The module for a path, which may end in a query such as `?raw`; `undefined` if it is no asset. A URL is the file's
 * path from `root`, as under Vite's development server.
 */
export function assetModule(id: string, root: string): SuppliedModule | undefined {
  const { path } = splitQuery(id);
  switch (assetKindOf(id)) {
    case "style-sheet":
      return exporting("");
    case "css-module":
      return { code: cssModuleCode(path, readFileSync(path, "utf8")) };
    case "text":
      return exporting(readFileSync(path, "utf8"));
    case "url":
      return exporting(encodeURI(`/${relativePath(root, path)}`));
    case "needs-plugin":
      return { code: "", commonjs: true, unloadable: `Unknown file extension "${extname(path)}" for ${id}` };
    case undefined:
      return undefined;
  }
}
