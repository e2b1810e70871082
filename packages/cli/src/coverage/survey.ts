import { groupBy, isIgnored, Resolver, SOURCE_FILE, type Package, type Parsers } from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { ResultCollector } from "../results/result-collector.ts";
import { compare } from "../model/order.ts";
import type { Coverage } from "../model/report.ts";
import { publicExports } from "./public-exports.ts";

/** Counts the public exports in the selected documents, and remarks on examples that are missing or out of sight. */
export async function survey(
  packages: Iterable<Package>,
  project: Project,
  parsers: Parsers,
  tally: ResultCollector,
): Promise<Coverage> {
  const files: Coverage["files"] = [];
  for (const pkg of packages) {
    const resolver = new Resolver(pkg, project.workspace, undefined);
    const byFile = groupBy(await publicExports(pkg, project, resolver, parsers), ({ file }) => file);
    for (const file of [...project.selected.keys()].filter(
      (path) => SOURCE_FILE.test(path) && project.ownerOf(path) === pkg,
    )) {
      const exports = byFile.get(file) ?? [];
      const { examples } = await parsers.extract(project.documents.get(file));
      const exemplified = new Set(
        examples
          .filter(({ attributes, code }) => !isIgnored(attributes) && code.text.trim() !== "")
          .map(({ symbol }) => symbol?.path[0]),
      );
      const lacking = exports.filter(({ name }) => !exemplified.has(name));
      for (const { name, offset } of lacking) {
        tally.remark(
          {
            rule: "missing-example",
            at: { file, start: offset, end: offset },
            message: `The public export \`${name}\` has no tested example.`,
          },
          pkg,
        );
      }
      for (const { symbol, offset } of examples) {
        if (!symbol || (exports.some(({ name }) => name === symbol.path[0]) && !symbol.path.at(-1)!.startsWith("#")))
          continue;
        const message = `This example is on \`${symbol.path.join(".")}\`, which no entry point exports, so readers cannot use it.`;
        tally.remark({ rule: "private-example", at: { file, start: offset, end: offset }, message }, pkg);
      }
      if (exports.length === 0) continue;
      const documented = exports.filter((item) => item.documented).length;
      files.push({
        file: project.documents.nameOf(file),
        exports: exports.length,
        documented,
        withExample: exports.length - lacking.length,
      });
    }
  }
  const sum = (key: "exports" | "documented" | "withExample"): number =>
    files.reduce((total, file) => total + file[key], 0);
  const total = { exports: sum("exports"), documented: sum("documented"), withExample: sum("withExample") };
  const percent = project.settingsOf().minCoverage;
  const minimum =
    percent === undefined ? undefined : { percent, met: total.withExample * 100 >= percent * total.exports };
  return { files: files.sort((a, b) => compare(a.file, b.file)), total, ...(minimum && { minimum }) };
}
