import type { Checked } from "../model/checked.ts";
import type { Unit } from "../model/unit.ts";

/**
 * Checks a Unit, but holds it to no named block that has errors. The types of such a block are partly the compiler's
 * guesses, so the Unit is checked again as if that module were missing. The block's errors stay among the diagnostics.
 */
export async function checkPastBrokenBlocks(unit: Unit, check: (unit: Unit) => Promise<Checked>): Promise<Checked> {
  const checked = await check(unit);
  const isInBlock = (path: string): boolean => unit.files.some((file) => file.block && file.path === path);
  const ofBlocks = checked.diagnostics.filter(({ file }) => isInBlock(file));
  if (ofBlocks.length === 0) return checked;
  const files = unit.files.filter(({ path }) => !ofBlocks.some(({ file }) => file === path));
  const rest = await checkPastBrokenBlocks({ ...unit, files, runs: false }, check);
  return { ...rest, diagnostics: [...ofBlocks, ...rest.diagnostics] };
}
