// Rspress. An empty fence with `file=` is read as Docusaurus's is, but its path may start from two other places.
import type { DocsSite } from "../markdown/docs-site.ts";
import { folderHolding } from "./roots.ts";

const CONFIG_FILES = ["ts", "js", "mts", "mjs", "cts", "cjs"].map((extension) => `rspress.config.${extension}`);
const PACKAGE_ROOT = "<root>/";

export const site: DocsSite = {
  readFence(fence) {
    const { include } = fence;
    if (include?.path.startsWith(PACKAGE_ROOT)) {
      return { ...fence, include: { ...include, path: include.path.slice(PACKAGE_ROOT.length), fromRoot: true } };
    }
    if (!include?.path.startsWith("/")) return undefined;
    return { ...fence, include: { ...include, site: "rspress", path: include.path.slice(1), fromRoot: true } };
  },
  roots(folders, disk) {
    // `/` is `root`, which is set in code. It is above every page, and mostly just below the configuration.
    const top = folderHolding(CONFIG_FILES, folders, disk);
    return top ? [...folders.slice(0, folders.indexOf(top)).reverse(), top] : [...folders];
  },
};
