import { join } from "node:path";
import { firstExampleIn, groupBy, includeEntryFor, relativePath, type Package } from "@tskeptic/core";
import type { Remark } from "../model/verdict.ts";
import type { Project } from "../project/project.ts";

/** Advice on the pages for coding agents that have examples and are not tested: one for each `include` to change. */
export function agentPageAdvice(project: Project): { remark: Remark; pkg: Package }[] {
  const pages = project.passedOverAgentPages().flatMap((file) => {
    const start = firstExampleIn(project.documents.get(file).text);
    return start === undefined ? [] : { at: { file, start, end: start }, pkg: project.ownerOf(file) };
  });
  // A member that inherits its `include` would lose that by giving its own.
  const byFolder = groupBy(pages, ({ pkg }) => pkg.settingOrigins.include ?? pkg.directory);
  return Array.from(byFolder, ([folder, group]) => {
    const [{ at, pkg }, ...others] = group;
    const entries = group.map((page) => includeEntryFor(relativePath(folder, page.at.file)));
    const include = [...new Set([...(pkg.settings.include ?? ["."]), ...entries])].map((item) => JSON.stringify(item));
    const more = others.length > 0 ? ` and in ${others.length} more like it` : "";
    const manifest = project.documents.nameOf(join(folder, "package.json"));
    const message = [
      `Coding agents copy the examples in ${project.documents.nameOf(at.file)}${more}, which are not tested.`,
      `To test them, set "include": [${include.join(", ")}] under "doctest" in ${manifest}.`,
    ].join("\n");
    return { remark: { rule: "agent-page", at, message }, pkg };
  });
}
