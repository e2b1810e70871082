// `--help` and `--version` must answer at once, so nothing here may load core.
import manifest from "../../../../package.json" with { type: "json" };
import { helpText } from "./help.ts";

export function versionText(): string {
  return `${manifest.version}\n`;
}

/** What `--help` or `--version` prints; `undefined` for any other argument. */
export function aboutText(argument: string | undefined): string | undefined {
  if (argument === "--help" || argument === "-h") return helpText();
  if (argument === "--version" || argument === "-v") return versionText();
  return undefined;
}
