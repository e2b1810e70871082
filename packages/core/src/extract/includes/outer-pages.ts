// VitePress pastes an included page into the outer one before it reads any snippet, so those start from the outer page.
import { dirname, join, resolve } from "node:path";
import type { Disk } from "../../project/workspace/disk.ts";
import type { DocsSite } from "../markdown/docs-site.ts";

/** The pages under `top` that include a page, or include one that does. Every page there is read to find them. */
export function pagesIncluding(page: string, top: string, site: DocsSite, disk: Disk): string[] {
  const links = pagesUnder(top, disk).flatMap((outer) =>
    (site.includesInPage?.(disk.read(outer) ?? "") ?? [])
      .filter(({ isPage }) => isPage)
      .map((include) => ({ outer, include })),
  );
  const found = new Set([page]);
  // The loop also visits what it adds.
  for (const inner of found) {
    for (const { outer, include } of links) {
      const { path, fromRoot } = include;
      if (fromRoot ? inner.endsWith(join("/", path)) : inner === resolve(dirname(outer), path)) found.add(outer);
    }
  }
  return [...found].slice(1);
}

function pagesUnder(folder: string, disk: Disk): string[] {
  const names = disk.list(folder).filter((name) => !name.startsWith(".") && name !== "node_modules");
  return names.flatMap((name) => {
    const path = join(folder, name);
    if (name.endsWith(".md")) return path;
    // A link may lead out of the workspace, or in a circle.
    const isOwnFolder = disk.isDirectory(path) && disk.realPath(path) === join(disk.realPath(folder), name);
    return isOwnFolder ? pagesUnder(path, disk) : [];
  });
}
