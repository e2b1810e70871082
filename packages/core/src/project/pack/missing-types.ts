import { dirname, join, relative, resolve } from "node:path";
import { nodeConditions, targetFor } from "@tskeptic/resolve";
import { isRelative, splitSpecifier } from "../../base/files/paths.ts";
import { probeFile, TYPESCRIPT_FILE } from "../../base/files/probe-file.ts";
import { statOf } from "../../base/files/stat.ts";
import { assetKindOf } from "../../base/files/asset-kind.ts";
import type { Tarball } from "./tarball.ts";

const TYPES_CONDITIONS = ["types", ...nodeConditions("import")];

/**
 * The cure for an import, in an installed file of a tarball, for which the compiler found no types. It is `undefined`
 * if the tarball need have none: for another package, and for an asset such as a style sheet.
 */
export function whyTypesAreMissing(tarball: Tarball, importer: string, specifier: string): string | undefined {
  const paths = pathsNamed(tarball, join(tarball.origin, relative(tarball.directory, importer)), specifier);
  if (!paths) return undefined;
  const hasTypes = (path: string): boolean => TYPESCRIPT_FILE.test(path) && statOf(path)?.isFile() === true;
  const file = paths.map((path) => probeFile(path, "types", hasTypes)).find(Boolean);
  if (file !== undefined && !tarball.files.has(file)) return tarball.whyMissing(file);
  if (assetKindOf(specifier)) return undefined;
  const fault = `The tarball of ${tarball.pkg.name} has no types for this import.`;
  return `${fault} Have the build write or copy its declarations, or correct the path.`;
}

/** The paths in the checkout that a specifier may mean; `undefined` if it means another package. */
function pathsNamed(tarball: Tarball, importer: string, specifier: string): string[] | undefined {
  const isPrivate = specifier.startsWith("#");
  const target = isPrivate ? targetFor(tarball.manifest.imports, specifier, TYPES_CONDITIONS) : specifier;
  if (target === undefined) return [];
  if (isRelative(target)) return [resolve(isPrivate ? tarball.origin : dirname(importer), target)];
  const { name, subpath } = splitSpecifier(target);
  return name === tarball.pkg.name ? tarball.pathsOf(subpath, "types") : undefined;
}
