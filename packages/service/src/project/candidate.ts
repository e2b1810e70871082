import type { Extraction, Package, Source } from "@tskeptic/core";
import type { Project } from "./project.ts";

/** An example that has been found, and named. */
export interface Candidate extends Source {
  pkg: Package;
  /** The document's path as a report gives it. */
  file: string;
  /** The example's name in a report, which `--filter` and `--skip` match. */
  name: string;
}

export function candidatesOf(path: string, extraction: Extraction, project: Project): Candidate[] {
  const file = project.documents.nameOf(path);
  return extraction.examples.map((example) => {
    const pkg = project.packageOf(path, example);
    const label = example.title ? `${file} - ${example.title}` : file;
    return { path, extraction, example, pkg, file, name: `${label} (line ${example.line})` };
  });
}
