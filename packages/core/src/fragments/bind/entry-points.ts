// What a name means where it is one of the library's.
import { importLines } from "../../assemble/import-lines.ts";
import { splitSpecifier, toPosix } from "../../base/files/paths.ts";
import { isJavaScript } from "../../model/language.ts";
import { specifiersIn } from "../../project/resolve/import-graph.ts";
import type { PublicModule } from "../../semantics/library-api.ts";
import type { Reader } from "../draft.ts";
import { isBuiltInMember } from "./host-globals.ts";
import type { Supply, Use } from "./supply.ts";

/** The entry point that an example most likely takes an export from. */
export async function moduleExporting(name: string, { api, index, source }: Reader): Promise<PublicModule | undefined> {
  const modules = (await api.exports()).get(name) ?? [];
  if (modules.length < 2) return modules[0];
  const subpaths = modules.filter(({ specifier }) => splitSpecifier(specifier).subpath !== ".");
  const ownImports = specifiersIn(source.example.code.text);
  const onPage = index.declarationsOn(source, name).map(({ declared }) => declared.imported?.specifier);
  return (
    subpaths.find(({ specifier }) => ownImports.includes(specifier)) ??
    onPage.map((item) => modules.find(({ specifier }) => specifier === item)).find(Boolean) ??
    subpaths.find(({ specifier }) => toPosix(source.path).includes(splitSpecifier(specifier).subpath.slice(1))) ??
    modules[0]
  );
}

/** An export of any entry point. */
export async function exported(use: Use, reader: Reader): Promise<Supply | undefined> {
  const { name } = use;
  const modules = (await reader.api.exports()).get(name) ?? [];
  const packages = new Set(modules.map(({ specifier }) => splitSpecifier(specifier).name));
  if (packages.size > 1 && use.called && !use.asType) return namesakes(name, modules);
  const module = await moduleExporting(name, reader);
  if (!module) return undefined;
  const isValue = await reader.api.isValue(module, name);
  if (!isValue && (use.asValue || isJavaScript(reader.source.example.language))) return undefined;
  const code = importLines(name, name, module.specifier, isValue ? "value" : "type").join(";\n");
  const hint = `\`${name}\` was taken from "${module.specifier}", and other entry points have it too.`;
  return {
    kind: "convention",
    code,
    hasValue: true,
    guess: modules.length > 1 ? { about: "entry-point", hint } : undefined,
  };
}

/** A function that several of a workspace's packages export, as for React and for Vue, gets all their signatures. */
function namesakes(name: string, modules: readonly PublicModule[]): Supply {
  const aliased = modules.map(({ specifier }, index) => ({ specifier, alias: `__namesake${index}_${name}` }));
  const imports = aliased.flatMap(({ specifier, alias }) => importLines(alias, name, specifier, "type"));
  const overloads = aliased.map(({ alias }) => `typeof ${alias}`).join(" & ");
  const hint = `Several packages export \`${name}\`. Say which this page is about, with \`package=\`.`;
  const code = [...imports, `declare const ${name}: ${overloads};`].join(";\n");
  return { kind: "convention", code, hasValue: false, guess: { about: "entry-point", hint } };
}

/** A letter, such as `_` or `R`, whose members are all exports of one entry point is a name for that entry point. */
export async function letterForModule({ name, members }: Use, { api }: Reader): Promise<Supply | undefined> {
  if (name.length > 1 || !members || members.every(isBuiltInMember)) return undefined;
  const [module] = await api.modulesExporting(members);
  if (!module) return undefined;
  const code = importLines(name, "*", module.specifier, "value").join(";\n");
  const hint = `\`${name}\` was taken to stand for "${module.specifier}".`;
  return { kind: "convention", code, hasValue: true, guess: { about: "name", hint } };
}
