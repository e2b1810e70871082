import { groupBy, isIgnored, Resolver, SOURCE_FILE, type Example, type Package, type Parsers } from "@tskeptic/core";
import { compare } from "../model/order.ts";
import type { Coverage, CoverageCounts } from "../model/report.ts";
import type { Remark } from "../model/verdict.ts";
import type { Project } from "../project/project.ts";
import type { ResultCollector } from "../results/result-collector.ts";
import { publicExports, type PublicExport } from "./public-exports.ts";

/**
 * Counts the public exports in the selected documents. It gives `collector` a remark for each export that has no
 * example, and for each example on something that is not public.
 */
export async function measureCoverage(
  packages: Iterable<Package>,
  project: Project,
  parsers: Parsers,
  collector: ResultCollector,
): Promise<Coverage> {
  const files: Coverage["files"] = [];
  for (const pkg of packages) {
    const resolver = new Resolver(pkg, project.workspace, undefined);
    const exportsByFile = groupBy(await publicExports(pkg, project, resolver, parsers), ({ file }) => file);
    for (const file of selectedSources(pkg, project)) {
      const exports = exportsByFile.get(file) ?? [];
      const { examples } = await parsers.extract(project.documents.get(file));
      const uncovered = withoutExample(exports, examples);
      const remarks = [...uncovered.map(missingExampleRemark), ...privateExampleRemarks(file, examples, exports)];
      for (const remark of remarks) collector.remark(remark, pkg);
      if (exports.length === 0) continue;
      files.push({
        file: project.documents.nameOf(file),
        exports: exports.length,
        documented: exports.filter(({ documented }) => documented).length,
        withExample: exports.length - uncovered.length,
      });
    }
  }
  files.sort((a, b) => compare(a.file, b.file));

  const total = totalOf(files);
  const percent = project.settingsOf().minCoverage;
  if (percent === undefined) return { files, total };
  const met = total.withExample * 100 >= percent * total.exports;
  return { files, total, minimum: { percent, met } };
}

function selectedSources(pkg: Package, project: Project): string[] {
  return [...project.selected.keys()].filter((path) => SOURCE_FILE.test(path) && project.ownerOf(path) === pkg);
}

/** An example on a member counts for its owner. One that is ignored or empty counts for nothing. */
function withoutExample(exports: readonly PublicExport[], examples: readonly Example[]): PublicExport[] {
  const tested = examples.filter(({ attributes, code }) => !isIgnored(attributes) && code.text.trim() !== "");
  const covered = new Set(tested.map(({ symbol }) => symbol?.path[0]));
  return exports.filter(({ name }) => !covered.has(name));
}

function missingExampleRemark({ file, name, offset }: PublicExport): Remark {
  return {
    rule: "missing-example",
    at: { file, start: offset, end: offset },
    message: `The public export \`${name}\` has no tested example.`,
  };
}

function privateExampleRemarks(file: string, examples: readonly Example[], exports: readonly PublicExport[]): Remark[] {
  return examples.flatMap(({ symbol, offset }): Remark[] => {
    if (!symbol) return [];
    const isExported = exports.some(({ name }) => name === symbol.path[0]);
    const isPrivateMember = symbol.path.at(-1)?.startsWith("#");
    if (isExported && !isPrivateMember) return [];
    const message = `This example is on \`${symbol.path.join(".")}\`, which no entry point exports, so readers cannot use it.`;
    return [{ rule: "private-example", at: { file, start: offset, end: offset }, message }];
  });
}

function totalOf(files: readonly CoverageCounts[]): CoverageCounts {
  const sum = (key: keyof CoverageCounts): number => files.reduce((total, file) => total + file[key], 0);
  return { exports: sum("exports"), documented: sum("documented"), withExample: sum("withExample") };
}
