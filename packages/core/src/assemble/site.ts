import { basename, dirname, join } from "node:path";
import { compilerPath } from "../base/files/compiler-path.ts";
import type { Source } from "../model/example.ts";
import { isJavaScript } from "../model/language.ts";
import type { Site } from "./prelude.ts";

/** Where an example stands, as the prelude sees it. */
export function siteOf({ path, example, completion }: Source): Site {
  return {
    document: compilerPath(path),
    symbol: example.symbol,
    directory: dirname(example.includedFrom ?? join(dirname(path), example.attributes.file ?? basename(path))),
    javaScript: isJavaScript((completion ?? example).language),
  };
}
