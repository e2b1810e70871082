import { ALL_DECLARATIONS, flagOf, type Declaration } from "./declarations.ts";

const INTRODUCTION = `Type-checks and runs the examples in Markdown and doc comments.

Usage: doctest [flags] [path | glob | file:line]...

With no path, it tests the whole package or workspace.`;

const ENDING = `A flag marked * is also a setting, in camelCase.

Exit codes: 0 nothing failed; 1 an example failed, or none was found;
2 a bad flag, path or configuration.`;

function row(label: string, { summary }: Declaration): string {
  return `  ${label.padEnd(25)} ${summary}`;
}

export function helpText(): string {
  const sections = new Map<string, string[]>();
  for (const [name, declaration] of ALL_DECLARATIONS) {
    const { group, short, type, setting } = declaration;
    const flag = [short && `-${short},`, flagOf(name), type.placeholder, setting && "*"].filter(Boolean).join(" ");
    const heading = group ?? 'Settings, under "doctest" in package.json';
    sections.set(heading, [...(sections.get(heading) ?? []), row(group ? flag : name, declaration)]);
  }
  const body = [...sections].map(([heading, rows]) => [heading, ...rows].join("\n"));
  return `${[INTRODUCTION, ...body, ENDING].join("\n\n")}\n`;
}
