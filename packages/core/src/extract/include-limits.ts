// Includes that double at each step would never end, and reading code takes many times its size in memory.

const MEBIBYTE = 2 ** 20;
const MAX_FILE_BYTES = 2 * MEBIBYTE;
const MAX_CODE_LENGTH = MEBIBYTE;
const MAX_INCLUDES = 1000;

/** Why a file is too large to include, if it is. */
export function whyFileIsTooLarge(name: string, bytes: number): string | undefined {
  if (bytes <= MAX_FILE_BYTES) return undefined;
  return `${name} is larger than the limit of ${MAX_FILE_BYTES / MEBIBYTE} MiB for an included file.`;
}

/** Why a block includes too much, if it does. `includes` counts those within includes too. */
export function whyBlockIsTooLarge(includes: number, length: number): string | undefined {
  if (includes > MAX_INCLUDES) {
    return `This block has more includes than the limit of ${MAX_INCLUDES}, counting those within includes.`;
  }
  if (length <= MAX_CODE_LENGTH) return undefined;
  return `This block includes more code than the limit of ${MAX_CODE_LENGTH / MEBIBYTE} MiB.`;
}
