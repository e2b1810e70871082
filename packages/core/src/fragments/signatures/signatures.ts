import type { Analysis } from "../../outline/analysis.ts";
import { unwrapExport } from "../../syntax/tree.ts";
import type { Draft, Reader } from "../draft.ts";
import type { Repaired } from "../repair/repaired.ts";
import { compareClass } from "./classes.ts";
import { compareConstant, compareFunction } from "./functions.ts";
import { SignatureBlock } from "./signature-block.ts";

/** A declaration with no body, or with one that is left out, must describe a real export or member. */
export async function compareSignatures(
  draft: Draft,
  analysis: Analysis,
  { heads, synopses = [] }: Repaired,
  reader: Reader,
): Promise<void> {
  const block = new SignatureBlock(draft, analysis, reader);
  for (const claim of synopses) await block.addClaim(claim, false);
  for (const statement of analysis.statements) {
    const node = unwrapExport(statement.node);
    if (node.type === "ClassDeclaration") await compareClass(node, statement, block);
    if (node.type === "VariableDeclaration") await compareConstant(node, statement, block);
    if (node.type === "FunctionDeclaration" || node.type === "TSDeclareFunction") {
      await compareFunction(node, statement, heads?.get(node.id?.name ?? ""), block);
    }
  }
  block.finish();
}
