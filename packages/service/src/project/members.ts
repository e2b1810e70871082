// Which of a workspace's members a page is about, by what it imports and by its folder.
import { basename } from "node:path";
import { dependencyNames, isSiteMember, type Package, type Workspace } from "@tskeptic/core";

/** Whether a package is meant to be imported, as an app and a docs site are not. */
export function isImportable(pkg: Package): boolean {
  const { name, exports, main, types, private: isPrivate } = pkg.manifest;
  const namesEntry = (exports ?? main ?? types) !== undefined || pkg.settingOrigins.entry === pkg.directory;
  return Boolean(name) && (!isPrivate || (namesEntry && !isSiteMember(pkg)));
}

/** The one that some imports and folders point to. `byFolder` begins with the outermost folder's. */
export function chooseMember(imported: Package[], byFolder: Package[], workspace: Workspace): Package | undefined {
  // A private helper, such as one for tests, is seldom what a page is about.
  const published = imported.filter(({ manifest }) => !manifest.private);
  const candidates = published.length > 0 ? published : imported;
  const ofFolder = dependentOfAll(byFolder, workspace) ?? byFolder[0];
  if (ofFolder && candidates.includes(ofFolder)) return ofFolder;
  return dependentOfAll(candidates, workspace) ?? ofFolder;
}

/** The one of some packages that depends on all the others, as an adapter does on its core. */
function dependentOfAll(packages: readonly Package[], workspace: Workspace): Package | undefined {
  const [only, another] = [...new Set(packages)].filter((pkg) => {
    const reached = withDependencies(pkg, workspace);
    return packages.every((other) => reached.has(other));
  });
  return another ? undefined : only;
}

/** A package and the members that it needs, directly or not. The set grows as it is walked. */
function withDependencies(pkg: Package, workspace: Workspace): Set<Package> {
  const reached = new Set([pkg]);
  for (const dependent of reached) {
    const members = dependencyNames(dependent.manifest).flatMap((name) => workspace.named(name, dependent) ?? []);
    for (const member of members) reached.add(member);
  }
  return reached;
}

/**
 * The member that a folder's name stands for. That is the member's own name or folder, or else the part that tells it
 * from its siblings: `react` stands for `react-store` beside `store` or `vue-store`.
 */
export function memberOfFolder(
  folder: string,
  members: readonly Package[],
  all: readonly Package[],
): Package | undefined {
  const words = wordsOfName(folder);
  if (words.length === 0) return undefined;
  const surplusOf = (member: Package, name: string): number => {
    const own = wordsOfName(basename(name));
    const surplus = own.filter((word) => !words.includes(word));
    const isShared = (word: string): boolean =>
      all.some((other) => other !== member && wordsOfName(other.name).includes(word));
    return words.every((word) => own.includes(word)) && surplus.every(isShared) ? surplus.length : Infinity;
  };
  const surpluses = members.map((member) =>
    Math.min(surplusOf(member, member.name), surplusOf(member, member.directory)),
  );
  const least = Math.min(...surpluses);
  const [only, another] = members.filter((_, index) => surpluses[index] === least);
  return least === Infinity || another ? undefined : only;
}

/** A number at the start of a folder's name only orders the pages. */
function wordsOfName(name: string): string[] {
  return (
    name
      .toLowerCase()
      .replace(/^\d+[-_.]/, "")
      .match(/[\p{L}\d]+/gu) ?? []
  );
}
