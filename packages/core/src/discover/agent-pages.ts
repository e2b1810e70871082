// What coding agents read. These pages are tested only where they are named, and are advised otherwise.
import { parseInfo } from "../extract/attributes.ts";

const AGENT_FOLDERS = [".agents", ".claude", ".cursor", ".github"];
const AGENT_FILE = /^llms(?:-[\w-]+)?\.txt$|\.mdc$/i;
/** GitHub's forms, whose blocks are for a reporter to fill in. */
const TEMPLATES = /^(?:issue|pull_request|discussion)_template\b/i;
const OPENING_FENCE = /^[ \t>]*(?:`{3,}|~{3,})[ \t]*(\w.*)/gm;

export function isAgentFolder(name: string): boolean {
  return AGENT_FOLDERS.includes(name);
}

export function isAgentFile(name: string): boolean {
  return AGENT_FILE.test(name);
}

export function isGitHubTemplate(name: string): boolean {
  return TEMPLATES.test(name);
}

/** Whether a relative path leads into a folder for agents. */
export function isInAgentFolder(path: string): boolean {
  return path.split("/").some(isAgentFolder);
}

/** The `include` entry for a page: itself, or a folder such as `.claude/skills`, in which there will be more. */
export function includeEntryFor(path: string): string {
  const segments = path.split("/");
  const at = segments.findIndex(isAgentFolder);
  return at < 0 ? path : segments.slice(0, at + 2).join("/");
}

/** Where a page seems to have its first example. It is not parsed, since an llms-full.txt would take seconds. */
export function firstExampleIn(text: string): number | undefined {
  for (const { 0: line, 1: info = "", index } of text.matchAll(OPENING_FENCE)) {
    const { language, attributes } = parseInfo(info);
    if (language && !attributes.ignore) return index + line.search(/[`~]/);
  }
  return undefined;
}
