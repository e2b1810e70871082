// What the settings and an example's attributes ask of its context.
import { dirname, join } from "node:path";
import {
  constantsOf,
  installed,
  isRelative,
  preloadsOf,
  splitSpecifier,
  UsageError,
  type Package,
} from "@tskeptic/core";
import type { DomPackage, SetupOptions } from "tskeptic/runner";
import type { Candidate } from "../project/candidate.ts";
import type { PackageContext } from "./context.ts";

/** The `dom` attribute takes the first that is installed, unless the `environment` setting names one. */
const DOM_PACKAGES: readonly DomPackage[] = ["happy-dom", "jsdom"];

function isInstalled(name: string, pkg: Package, { project }: PackageContext): boolean {
  return installed(name, pkg.directory, project.workspace.disk) !== undefined;
}

function notInstalled(setting: string, name: string, { directory }: Package): UsageError {
  const cure = `Install it, as with \`npm install --save-dev ${name}\`.`;
  return new UsageError(`The "${setting}" setting needs ${name}, which is not installed in ${directory}. ${cure}`);
}

export function requireInstalled(setting: string, name: string, pkg: Package, context: PackageContext): void {
  if (!isInstalled(name, pkg, context)) throw notInstalled(setting, name, pkg);
}

/** The `define` setting, with each value as an expression. */
export function definedExpressions(pkg: Package): Record<string, string> {
  return Object.fromEntries(constantsOf(pkg).map(([name, value]) => [name, JSON.stringify(value)]));
}

function domOf({ example, pkg }: Candidate, context: PackageContext): SetupOptions["dom"] {
  const { environment = "node" } = context.settings;
  const importer = join(pkg.directory, "package.json");
  if (environment !== "node") {
    requireInstalled("environment", environment, pkg, context);
    return { name: environment, importer };
  }
  if (!example.attributes.dom) return undefined;
  // With neither, this example alone fails to load one, and its diagnosis says what to install.
  return { name: DOM_PACKAGES.find((name) => isInstalled(name, pkg, context)) ?? "happy-dom", importer };
}

function checkedPreloads(pkg: Package, { stages }: PackageContext): SetupOptions["preload"] {
  const { resolver } = stages.environment;
  const preloads = preloadsOf(pkg, resolver.disk);
  if (!preloads) return undefined;
  const { specifiers, importer } = preloads;
  for (const specifier of specifiers) {
    if (resolver.resolveAnywhere(specifier, importer)) continue;
    if (isRelative(specifier)) {
      throw new UsageError(`The "preload" setting in ${importer} names ${specifier}, which does not exist.`);
    }
    const { name } = splitSpecifier(specifier);
    if (!installed(name, dirname(importer), resolver.disk)) throw notInstalled("preload", name, pkg);
  }
  return preloads;
}

export function setupOptionsOf(candidate: Candidate, context: PackageContext): SetupOptions {
  const { pkg, example } = candidate;
  const { settings } = context;
  const setups: SetupOptions = {
    importMetaEnv: true,
    dom: domOf(candidate, context),
    define: pkg.settings.define && definedExpressions(pkg),
    preload: checkedPreloads(pkg, context),
    tempdir: example.attributes.tempdir ?? settings.tempdir,
  };
  const needsOurRunner = Boolean(setups.dom ?? setups.define ?? setups.preload) || settings.vite;
  if (settings.runtool && needsOurRunner) {
    throw new UsageError(
      'Under --runtool there is no `dom` attribute, and no "environment", "define", "preload" or "vite" setting. Use the program\'s own flags for those, through --runtool-arg.',
    );
  }
  return setups;
}
