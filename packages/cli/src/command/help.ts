// `--help` must start at once, so nothing here may load core.
import { ALL_DECLARATIONS, flagOf, type NamedDeclaration } from "@tskeptic/service/options";

const INTRODUCTION = `Type-checks and runs the examples in Markdown and doc comments.

Usage: doctest [flags] [path | glob | file:line]...

With no path, it tests the whole package or workspace.`;

const ENDING = `A flag marked * is also a setting, in camelCase.

Exit codes: 0 nothing failed; 1 an example failed, or none was found;
2 a bad flag, path or configuration.`;

const SETTINGS_HEADING = 'Settings, under "doctest" in package.json';
const LABEL_WIDTH = 25;

export function helpText(): string {
  const groups = new Set(ALL_DECLARATIONS.map(({ group }) => group));
  const sections = [...groups].map((group) => {
    const rows = ALL_DECLARATIONS.filter((declaration) => declaration.group === group).map(row);
    return [group ?? SETTINGS_HEADING, ...rows].join("\n");
  });
  return `${[INTRODUCTION, ...sections, ENDING].join("\n\n")}\n`;
}

function row(declaration: NamedDeclaration): string {
  const label = declaration.group ? flagLabel(declaration) : declaration.name;
  return `  ${label.padEnd(LABEL_WIDTH)} ${declaration.summary}`;
}

function flagLabel({ name, short, type, setting }: NamedDeclaration): string {
  const parts = [short && `-${short},`, flagOf(name), type.placeholder, setting && "*"];
  return parts.filter(Boolean).join(" ");
}
