import { join, resolve } from "node:path";
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { UsageError } from "../base/errors.ts";
import { excerptOf, type Excerpt, type Span } from "../base/text/excerpt.ts";
import { SOURCE_FILE } from "../model/document.ts";
import type { Disk } from "../project/workspace/disk.ts";
import type { Package } from "../project/workspace/package.ts";

/** The code of the `setup` setting, each piece with the file that it stands in. */
export function setupFromSettings(pkg: Package, disk: Disk): { file: string; code: Excerpt }[] {
  const origin = pkg.settingOrigins.setup ?? pkg.directory;
  const manifest = join(origin, "package.json");
  return (pkg.settings.setup ?? []).map((item, index) => {
    const isPath = SOURCE_FILE.test(item) && !/[;"'=()\n]/.test(item);
    if (!isPath) return { file: manifest, code: inManifest(item, index, disk.read(manifest) ?? "") };
    const file = resolve(origin, item);
    const text = disk.read(file);
    if (text === undefined) {
      throw new UsageError(`The "setup" setting in ${manifest} names ${item}, which does not exist. Correct the path.`);
    }
    return { file, code: excerptOf(text) };
  });
}

/** Code that is a JSON string. Each of its characters stands there as itself or as an escape. */
function inManifest(code: string, index: number, json: string): Excerpt {
  const tree = parseTree(json);
  const setting = tree && findNodeAtLocation(tree, ["doctest", "setup"]);
  // A caller's own reader of settings may give code that stands in no file.
  if (!setting) return { text: code, runs: [] };
  const { offset, length } = setting.children?.[index] ?? setting;
  const characters = json.slice(offset + 1, offset + length - 1).matchAll(/\\u....|\\?[^]/g);
  return { text: code, runs: Array.from(characters, (match, at): Span => [at, 1, offset + 1 + match.index]) };
}
