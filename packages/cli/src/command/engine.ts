// Settings of V8's for the command's own process. A script cannot give Node flags, so they are set as it runs.
import { PerformanceObserver } from "node:perf_hooks";
import { getHeapSpaceStatistics, setFlagsFromString } from "node:v8";

const NODE_MAJOR = Number.parseInt(process.versions.node);

/** V8 optimises eagerly, on threads that take the cores from the compiler and the workers. That costs more than it saves. */
const OPTIMISE_LATE =
  NODE_MAJOR === 20
    ? "--interrupt-budget=1000000"
    : "--invocation-count-for-maglev=1000 --invocation-count-for-turbofan=30000";

/**
 * The most that Node 20 and 22 give each half of the young generation. Node 24 gives 64 MB, which costs a run up to
 * 200 MB and saves about a hundredth of its time.
 */
const SEMI_SPACE_MEGABYTES = 16;

export function tuneEngine(): void {
  setFlagsFromString(OPTIMISE_LATE);
  if (NODE_MAJOR === 24) limitYoungGeneration();
}

/** Its limit is fixed when the process starts, but the factor by which it grows is read each time. */
function limitYoungGeneration(): void {
  // The factor holds for threads too, so theirs begin at the full size.
  setFlagsFromString(`--min-semi-space-size=${SEMI_SPACE_MEGABYTES}`);
  // A collection may also shrink it, and then it must be free to grow again.
  const observer = new PerformanceObserver(() => {
    const mayDouble = semiSpaceMegabytes() * 2 <= SEMI_SPACE_MEGABYTES;
    setFlagsFromString(`--semi-space-growth-factor=${mayDouble ? 2 : 1}`);
  });
  observer.observe({ type: "gc" });
}

function semiSpaceMegabytes(): number {
  const space = getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space");
  return space ? (space.space_used_size + space.space_available_size) / 2 ** 20 : 0;
}
