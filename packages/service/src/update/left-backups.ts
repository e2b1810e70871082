import { backupOf, describeBackup } from "@tskeptic/core";
import type { Remark } from "../model/verdict.ts";

/** A warning for each of these files that an earlier run was killed while writing. */
export function leftBackups(paths: Iterable<string>): Remark[] {
  return [...new Set(paths)].flatMap((file): Remark | [] => {
    const backup = backupOf(file);
    return backup ? { rule: "not-updated", at: { file, start: 0, end: 0 }, message: describeBackup(file, backup) } : [];
  });
}
