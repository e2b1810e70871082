import type { FixKind } from "../fix-kind.ts";
import { actualResult } from "./actual-result.ts";
import { constToLet } from "./const-to-let.ts";
import { continueBlock } from "./continue-block.ts";
import { entryPoint } from "./entry-point.ts";
import { extension } from "./extension.ts";
import { label } from "./label.ts";
import { missingImport } from "./missing-import.ts";
import { misspeltMember } from "./misspelt-member.ts";
import { misspeltModule } from "./misspelt-module.ts";
import { misspeltName } from "./misspelt-name.ts";
import { noRun } from "./no-run.ts";
import { punctuation } from "./punctuation.ts";
import { renamed } from "./renamed.ts";
import { resultArrow } from "./result-arrow.ts";
import { successor } from "./successor.ts";

/** Those with the best evidence come first. */
export const FIX_KINDS: readonly FixKind[] = [
  renamed,
  entryPoint,
  extension,
  misspeltName,
  misspeltMember,
  misspeltModule,
  missingImport,
  punctuation,
  constToLet,
  resultArrow,
  label,
  successor,
  actualResult,
  continueBlock,
  noRun,
];

/** A tarball may be stale or incomplete, so only the kinds that do not go by what it has are tried under `--packed`. */
export const KINDS_FOR_TARBALLS: readonly FixKind[] = [renamed, punctuation, constToLet, label];
