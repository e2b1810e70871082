import type { Line } from "../../base/text/lines.ts";
import type { RegionMarker } from "./docs-site.ts";

/** All the stretches that have a name, less the markers of any regions within them; `undefined` if there is none. */
export function regionIn(
  all: readonly Line[],
  name: string,
  markerOf: (line: string) => RegionMarker | undefined,
): { lines: Line[]; hasEnd: boolean } | undefined {
  const lines: Line[] = [];
  const open: string[] = [];
  let isFound = false;
  for (const line of all) {
    const marker = markerOf(line.text);
    if (!marker) {
      if (open.includes(name)) lines.push(line);
    } else if (marker.isEnd) {
      const index = marker.name === "" ? open.length - 1 : open.lastIndexOf(marker.name);
      if (index >= 0) open.splice(index, 1);
    } else {
      open.push(marker.name);
      isFound ||= marker.name === name;
    }
  }
  return isFound ? { lines, hasEnd: !open.includes(name) } : undefined;
}
