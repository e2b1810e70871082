// The command asks this before it loads anything else, so it must run on a Node that is too old for the rest.
import manifest from "../../../package.json" with { type: "json" };

/** Whether a version of Node is in a range such as `^20.19 || >=22.12`. No other form of range is read. */
export function isNodeIn(range: string, version = process.versions.node): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return range.split(" || ").some((part) => {
    const [firstMajor = 0, firstMinor = 0] = part.replace(/^\D+/, "").split(".").map(Number);
    return major === firstMajor ? minor >= firstMinor : part.startsWith(">=") && major > firstMajor;
  });
}

/** What to tell someone whose Node we cannot run on; `undefined` if we can. */
export function nodeRefusal(version = process.versions.node): string | undefined {
  const range = manifest.engines.node;
  if (isNodeIn(range, version)) return undefined;
  return `tskeptic cannot run on Node ${version}. Use a version in the range ${range}.`;
}
