import { join, resolve } from "node:path";
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { SOURCE_FILE } from "../model/document.ts";
import type { Disk } from "../project/workspace/disk.ts";
import type { Package } from "../project/workspace/package.ts";
import { excerptOf, type Excerpt, type Span } from "../base/text/excerpt.ts";
import { UsageError } from "../base/errors.ts";

/** The code of the `setup` setting, each piece with the file that it stands in. */
export function setupFromSettings(
  { settings, settingOrigins }: Package,
  disk: Disk,
): { file: string; code: Excerpt }[] {
  return (settings.setup ?? []).map((item, index) => {
    const manifest = join(settingOrigins.setup!, "package.json");
    if (!SOURCE_FILE.test(item) || /[;"'=()\n]/.test(item))
      return { file: manifest, code: inManifest(item, index, disk.read(manifest)!) };
    const file = resolve(settingOrigins.setup!, item);
    const text = disk.read(file);
    if (text === undefined)
      throw new UsageError(`The "setup" setting in ${manifest} names ${item}, which does not exist. Correct the path.`);
    return { file, code: excerptOf(text) };
  });
}

/** Code that is a JSON string. Each of its characters stands there as itself or as an escape. */
function inManifest(code: string, index: number, json: string): Excerpt {
  const setting = findNodeAtLocation(parseTree(json)!, ["doctest", "setup"])!;
  const { offset, length } = setting.children?.[index] ?? setting;
  const characters = json.slice(offset + 1, offset + length - 1).matchAll(/\\u....|\\?[^]/g);
  return { text: code, runs: Array.from(characters, (match, at): Span => [at, 1, offset + 1 + match.index]) };
}
