import type * as Native from "typescript-native/async";
import type { ResolvedImport } from "../project/resolve/import-graph.ts";

export type NativeOptions = Parameters<Native.API["createModuleResolver"]>[0];

/** Our resolutions as TypeScript 7 takes them. It is asked first for those that it must make from another folder. */
export async function resolutionTable(
  api: Native.API,
  options: NativeOptions,
  resolutions: readonly ResolvedImport[],
  { ModuleKind }: Pick<typeof Native, "ModuleKind">,
): Promise<Native.ModuleResolutionEntry[]> {
  const entries: Native.ModuleResolutionEntry[] = [];
  let resolver: Native.ModuleResolver | undefined;
  for (const { specifier, directory, file, from, as = specifier } of resolutions) {
    const key = { moduleName: specifier, containingDirectory: directory };
    if (from === undefined) {
      entries.push({ ...key, result: { resolvedFileName: file } });
      continue;
    }
    resolver ??= await api.createModuleResolver(options);
    const importMode = as === "." ? ModuleKind.CommonJS : ModuleKind.ESNext;
    const imported = await resolver.resolveModuleName(as, from, importMode);
    const required = await resolver.resolveModuleName(as, from, ModuleKind.CommonJS);
    entries.push(
      { ...key, result: resultOf(imported) },
      { ...key, resolutionMode: ModuleKind.CommonJS, result: resultOf(required) },
    );
  }
  await resolver?.dispose();
  return entries;
}

function resultOf({ resolvedModule }: Native.ResolveModuleNameResult): Native.ModuleResolutionEntry["result"] {
  return { resolvedFileName: resolvedModule?.resolvedFileName, packageId: resolvedModule?.packageId };
}
