import { basename } from "node:path";
import { dependsOn, type Package } from "./package.ts";

const SITE_GENERATORS = ["@docusaurus/core", "vitepress", "vuepress", "@astrojs/starlight", "fumadocs-core", "nextra"];

/** Whether a folder has one of the usual names of a docs site. */
export function isSiteFolder(directory: string): boolean {
  return /^(docs?|documentation|(web)?site|www)$/.test(basename(directory));
}

/** Whether a member of a workspace is its docs site. Such a one has source, but its pages are not about that. */
export function isSiteMember(pkg: Package): boolean {
  const { manifest, directory, settingOrigins } = pkg;
  const isImportable = manifest.exports !== undefined || settingOrigins.entry === directory;
  if (!manifest.private || isImportable) return false;
  return isSiteFolder(directory) || SITE_GENERATORS.some((name) => dependsOn(pkg, name));
}
