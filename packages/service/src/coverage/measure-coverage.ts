import {
  getOrCreate,
  groupBy,
  isIgnored,
  Resolver,
  SOURCE_FILE,
  type Example,
  type Package,
  type Parsers,
} from "@tskeptic/core";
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
  const extractions = new Map<string, Promise<readonly Example[]>>();
  const examplesIn = (file: string): Promise<readonly Example[]> =>
    getOrCreate(
      extractions,
      file,
      async () => (await parsers.extract(project.documents.get(file), project.workspace)).examples,
    );
  const hasTestedExample = async (item: PublicExport): Promise<boolean> => {
    for (const { file } of [item, ...item.comments]) {
      const examples = await examplesIn(file);
      if (examples.some((example) => isTested(example) && isExampleOf(item, file, example))) return true;
    }
    return false;
  };

  const files: Coverage["files"] = [];
  for (const pkg of packages) {
    const resolver = new Resolver(pkg, project.workspace, undefined);
    const all = await publicExports({ pkg, project, resolver, parsers });
    const exportsByFile = groupBy(all, ({ file }) => file);
    for (const file of selectedSources(pkg, project)) {
      const exports = exportsByFile.get(file) ?? [];
      const uncovered: PublicExport[] = [];
      for (const item of exports) if (!(await hasTestedExample(item))) uncovered.push(item);
      const examples = await examplesIn(file);
      const remarks = [...uncovered.map(missingExampleRemark), ...privateExampleRemarks(file, examples, all)];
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

/** An example on a member counts for its owner. */
function isExampleOf(item: PublicExport, file: string, { symbol, offset }: Example): boolean {
  if (item.file === file && symbol?.path[0] === item.name) return true;
  return item.comments.some((comment) => comment.file === file && comment.start <= offset && offset < comment.end);
}

/** An example that is ignored or empty counts for nothing. */
function isTested({ attributes, code }: Example): boolean {
  return !isIgnored(attributes) && code.text.trim() !== "";
}

function missingExampleRemark({ file, name, offset }: PublicExport): Remark {
  return {
    rule: "missing-example",
    at: { file, start: offset, end: offset },
    message: `The public export \`${name}\` has no tested example.`,
  };
}

function privateExampleRemarks(file: string, examples: readonly Example[], exports: readonly PublicExport[]): Remark[] {
  return examples.flatMap((example): Remark[] => {
    const { symbol, offset } = example;
    if (!symbol) return [];
    const isExported = exports.some((item) => isExampleOf(item, file, example));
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
