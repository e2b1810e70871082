import manifest from "../../../../package.json" with { type: "json" };
import { helpText } from "../options/help.ts";

/** What `--help` or `--version` prints; `undefined` for any other word. */
export function about(flag: string | undefined): string | undefined {
  if (flag === "--help" || flag === "-h") return helpText();
  return flag === "--version" || flag === "-v" ? `${manifest.version}\n` : undefined;
}
