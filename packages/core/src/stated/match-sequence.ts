/** Whether `actual` is `stated`, where a gap stands for any number of items. */
export function matchesSequence<Stated, Actual>(
  stated: readonly Stated[],
  actual: readonly Actual[],
  isGap: (item: Stated) => boolean,
  matches: (stated: Stated, actual: Actual) => boolean,
): boolean {
  // How many of the actual items the stated ones so far can account for, in ascending order.
  let ends = [0];
  for (const item of stated) {
    const [first] = ends;
    if (first === undefined) return false;
    const matchesAt = (index: number): boolean => index < actual.length && matches(item, actual[index] as Actual);
    ends = isGap(item)
      ? Array.from({ length: actual.length - first + 1 }, (_, offset) => first + offset)
      : ends.filter(matchesAt).map((end) => end + 1);
  }
  return ends.includes(actual.length);
}
