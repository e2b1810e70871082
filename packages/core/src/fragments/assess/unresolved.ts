// A name or a module that is not found, by the compiler or as the example runs.
import { dirname, resolve } from "node:path";
import { isOfAnotherRuntime, isRelative, isWithin, splitSpecifier, typesPackageOf } from "../../base/files/paths.ts";
import { withoutSuffixes } from "../../model/suffix.ts";
import { dependsOn } from "../../project/workspace/package.ts";
import { isNodeGlobal, lackOfGlobal } from "../bind/host-globals.ts";
import { IRRELEVANT, lacking, lacksSource, placeholder, SURE, type Assessment, type Case } from "./assessment.ts";

export function assessName(written: string, { draft, api, hasDom }: Case): Assessment {
  const name = withoutSuffixes(written);
  const lack = name === written ? lackOfGlobal(name) : undefined;
  // With the DOM's types, a name that the compiler still lacks is no browser's for sure, as `Observable` is not.
  if (lack && !(lack.kind === "dom" && hasDom)) return { is: "environment", lack };
  if (isNodeGlobal(written)) return SURE;
  // The names that stand for an ellipsis or an argument are ours.
  if (name.startsWith("__")) return IRRELEVANT;
  if (api.whyUnknown) return lacksSource(api.subject.name, api.whyUnknown);
  return slipNamed(name, draft) ?? placeholder(name);
}

/** `isOwn` if an example imports it, and not the library, the set-up or the prelude. */
export function assessModule(specifier: string, isOwn: boolean, context: Case): Assessment {
  const { source, pkg, resolver, draft } = context;
  if (isOfAnotherRuntime(specifier)) return lacking("runtime", specifier);
  if (isRelative(specifier)) return isOwn && !isLibraryPath(specifier, context) ? placeholder(specifier) : SURE;
  const { name } = splitSpecifier(specifier);
  const { workspace } = resolver;
  const member = workspace.named(name, pkg);
  if (member) {
    const root = resolver.find(member, ".", "types");
    return typeof root !== "string" && root.tried ? lacksSource(name, root.refused) : SURE;
  }
  if (specifier.startsWith("node:") || resolver.installedFor(name, source.path)) return SURE;
  const isDeclared = [...workspace.packages, pkg].some(
    (item) => dependsOn(item, name) || dependsOn(item, typesPackageOf(name)),
  );
  if (isDeclared) return lacking("dependency", name);
  return isOwn ? (slipNamed(specifier, draft) ?? placeholder(specifier)) : SURE;
}

function slipNamed(name: string, { slips }: Case["draft"]): Assessment | undefined {
  const slip = slips.find((item) => item.name === name);
  return slip && { is: "mistake", doubt: slip.doubt, hint: slip.hint, placeholder: slip.doubt && name };
}

/** Whether a relative import is of a file that exists, or leads from outside into the library's source. */
function isLibraryPath(specifier: string, { source, resolver, api }: Case): boolean {
  if (typeof resolver.resolve(specifier, source.path, "types") === "string") return true;
  const target = resolve(dirname(source.path), specifier);
  return api.modules.some(({ file }) => isWithin(dirname(file), target) && !isWithin(dirname(file), source.path));
}
