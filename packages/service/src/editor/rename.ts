// Renames a symbol in examples and in the library's code. One that no example names is left to TypeScript's own server.
import { isWithin, UsageError, type Range, type Spot } from "@tskeptic/core";
import { firstError } from "@tskeptic/core/parsing";
import type { TextEdit } from "../model/report.ts";
import type { Opened } from "../service/desk.ts";
import { cursorAt } from "./cursor.ts";
import { targetAt, usesOf, type Target, type Use } from "./references.ts";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** It throws a `UsageError` for a name in an example that must not be renamed. */
export async function renameRangeAt(spot: Spot, fromDeclarations: boolean, opened: Opened): Promise<Range | undefined> {
  if (!fromDeclarations && !(await cursorAt(spot, opened))) return undefined;
  const target = await targetAt(spot, opened);
  if (target?.startsInExample) refuseForeign(target, opened);
  const isOurs = target && (target.startsInExample || (await usesOf(target, spot.file, opened)).some(isInExample));
  return isOurs ? target.range : undefined;
}

export async function renameEditsAt(spot: Spot, to: string, opened: Opened): Promise<TextEdit[] | undefined> {
  const target = await targetAt(spot, opened);
  if (!target) return undefined;
  if (target.startsInExample) refuseForeign(target, opened);
  const uses = await usesOf(target, spot.file, opened);
  if (!uses.some(isInExample)) return undefined;
  // Only a member may be named by a reserved word.
  const isReserved = !uses.every(({ isMember }) => isMember) && firstError(`let ${to};`, "ts") !== undefined;
  if (!IDENTIFIER.test(to) || isReserved) throw new UsageError(`${JSON.stringify(to)} is not an identifier.`);
  return uses
    .filter(({ isFrozen, file }) => !isFrozen || file === spot.file)
    .map((use) => ({ ...opened.project.documents.placeOf(use), text: renamed(use, target.name, to) }));
}

function isInExample(use: Use): boolean {
  return use.isInExample;
}

function refuseForeign({ name, origins }: Target, { project }: Opened): void {
  const root = project.workspace.root.directory;
  const isOwn = (file: string): boolean =>
    isWithin(root, file) && !/[\\/]node_modules[\\/]/.test(file.slice(root.length));
  if (origins.length === 0) throw new UsageError(`Nothing here declares \`${name}\`, so it cannot be renamed.`);
  if (!origins.every(({ file }) => isOwn(file))) {
    throw new UsageError(`\`${name}\` is declared outside this project, so it cannot be renamed.`);
  }
}

/** A shorthand is written out, so that its other meaning stays. */
function renamed({ shorthand }: Use, from: string, to: string): string {
  if (shorthand === "key") return `${to}: ${from}`;
  return shorthand === "variable" ? `${from}: ${to}` : to;
}
