import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { isRelative, isWithin, splitSpecifier } from "../../base/files/paths.ts";
import { installed } from "../../project/workspace/installed.ts";
import { nameOf, rangeOf } from "../../syntax/tree.ts";
import { contains } from "../code/analysis.ts";
import { misspelt } from "../library/misspelling.ts";
import { HAS_ANY_TYPE, mark, marksOf } from "../reading/draft.ts";
import { modulesExportingAll } from "../reading/names.ts";
import {
  missingModule,
  type Assessment,
  type CompletionRule,
  type Reader,
  type Setting,
  type Symptom,
} from "../reading/rule.ts";

const MISNAMED_LIBRARY = "misnamed-library";
/** Words that many unrelated packages have in their names. */
const COMMON_WORDS = new Set(["js", "ts", "node", "react", "vue", "core", "lib", "use", "my"]);

/** A module that is neither the workspace's nor a declared dependency stands for the reader's own. */
export const placeholderModules: CompletionRule = {
  async complete(draft, reader) {
    for (const { node } of reader.analyse(draft.code.text, draft.language)?.statements ?? []) {
      if (node.type !== "ImportDeclaration" || resolves(node.source.value, reader)) continue;
      mark(draft, HAS_ANY_TYPE, rangeOf(node));
      if (await meansLibrary(node, reader)) mark(draft, MISNAMED_LIBRARY, rangeOf(node));
    }
  },

  assess(symptom, draft, setting) {
    const specifier =
      symptom.role === "setup" || symptom.role === "template" ? undefined : specifierOf(symptom, setting);
    if (!specifier) return undefined;
    const isMisnamed = marksOf(draft, MISNAMED_LIBRARY).some((statement) => contains(statement, symptom.at.start));
    const hint = "The library exports all that is imported here. Is this its name, misspelt or out of date?";
    return isMisnamed ? { is: "mistake", hint } : assessModule(specifier, setting);
  },
};

function resolves(specifier: string, { resolver, source }: Reader): boolean {
  if (isBuiltin(specifier) || typeof resolver.resolve(specifier, source.path, "types") === "string") return true;
  return (
    !isRelative(specifier) &&
    installed(splitSpecifier(specifier).name, dirname(source.path), resolver.disk) !== undefined
  );
}

/** Whether an import takes only the library's exports, from the same subpath of a package with a word of its name. */
async function meansLibrary({ source, specifiers }: TSESTree.ImportDeclaration, reader: Reader): Promise<boolean> {
  const written = splitSpecifier(source.value);
  const wordsOf = (name: string): string[] => name.split(/[^a-z\d]+/).filter((word) => word && !COMMON_WORDS.has(word));
  const named = specifiers.flatMap((clause) =>
    clause.type === "ImportSpecifier" ? (nameOf(clause.imported) ?? []) : [],
  );
  if (named.length === 0 && written.subpath === ".") return false;
  const modules = (await modulesExportingAll(named, reader)).map(({ specifier }) => splitSpecifier(specifier));
  return modules.some(
    ({ name, subpath }) =>
      name !== written.name &&
      subpath === written.subpath &&
      wordsOf(name).some((word) => wordsOf(written.name).includes(word)),
  );
}

/** The module that the example itself imports in vain. For a relative one, Node's message gives only the path. */
function specifierOf(symptom: Symptom, { source }: Setting): string | undefined {
  if (symptom.category === "missing-module") {
    const quoted = /^["'`](.+)["'`]$/.exec(symptom.text ?? "")?.[1];
    return symptom.role && symptom.code !== 7016 ? (quoted ?? missingModule(symptom)) : undefined;
  }
  const missing = missingModule(symptom);
  if (missing === undefined) return undefined;
  const strings = Array.from(source.example.code.text.matchAll(/["']([^"'\n]+)["']/g), ([, text = ""]) => text);
  return strings.find((text) =>
    isRelative(text)
      ? resolve(dirname(source.path), text) === missing
      : [text, splitSpecifier(text).name].includes(missing),
  );
}

function assessModule(specifier: string, setting: Setting): Assessment | undefined {
  const { source, resolver } = setting;
  const placeholder: Assessment = { is: "assumed", assumption: { kind: "placeholder", name: specifier } };
  if (isRelative(specifier)) return isLibraryPath(specifier, setting) ? undefined : placeholder;
  const { name } = splitSpecifier(specifier);
  const { workspace, disk } = resolver;
  const owner = resolver.ownerOf(source.path);
  const isReal = workspace.named(name, owner) ?? installed(name, dirname(source.path), disk);
  if (isReal || specifier.startsWith("node:")) return undefined;
  const published = [owner, ...workspace.packages].filter(({ manifest }) => manifest.name && !manifest.private);
  const meant = misspelt(
    name,
    published.map((pkg) => pkg.name),
    true,
  );
  return meant ? { is: "mistake", hint: `Did you mean ${meant}?` } : placeholder;
}

/** Whether a relative import is of a file that exists, or leads from outside into the library's source. */
function isLibraryPath(specifier: string, { source, resolver, api }: Setting): boolean {
  if (typeof resolver.resolve(specifier, source.path, "types") === "string") return true;
  const target = resolve(dirname(source.path), specifier);
  return api.modules.some(({ file }) => isWithin(dirname(file), target) && !isWithin(dirname(file), source.path));
}
