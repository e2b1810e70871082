import { basename } from "node:path";
import { listedEntryPoints } from "../project/resolve/entry-points.ts";
import type { Resolver } from "../project/resolve/resolver.ts";
import type { Package } from "../project/workspace/package.ts";
import { isSiteMember } from "../project/workspace/site.ts";

/** The package that a package's docs are about. A docs site, and a package with no code, document another. */
export function subjectOf(pkg: Package, resolver: Resolver): Package {
  const { root } = resolver.workspace;
  const hasEntry = (candidate: Package): boolean =>
    Boolean(candidate.manifest.name) && listedEntryPoints(candidate, resolver).length > 0;
  const isSite = pkg !== root && isSiteMember(pkg);
  const candidates = [...(isSite ? [] : [pkg]), root, ...mainMembers(isSite, resolver)];
  return candidates.find(hasEntry) ?? (isSite ? root : pkg);
}

/** The only public member. Of several, a site documents the one that has the workspace's name. */
function mainMembers(isSite: boolean, { workspace: { root, packages } }: Resolver): Package[] {
  const published = packages.filter((member) => member !== root && !member.manifest.private);
  if (published.length === 1) return published;
  return isSite ? published.filter(({ name }) => name === root.name || name === basename(root.directory)) : [];
}
