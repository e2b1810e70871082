import ts from "typescript";
import { lastAtOrBefore } from "../base/collections.ts";

/** The parts of a declaration that name nothing outside themselves. TypeScript declares them read-only. */
interface Details {
  type?: ts.TypeNode | undefined;
  body?: ts.Node | undefined;
}

function hasDetails(node: ts.Node): node is ts.Node & Details {
  return (
    ts.isFunctionLike(node) ||
    ts.isParameter(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isPropertySignature(node) ||
    ts.isTypeAliasDeclaration(node)
  );
}

/** Takes out of a tree each declaration's type and each function's statements, unless one of `offsets` is in them. */
export function prune(file: ts.SourceFile, offsets: readonly number[]): void {
  const isWanted = ({ pos, end }: ts.Node): boolean => {
    const last = offsets[lastAtOrBefore(offsets, end, (offset) => offset)];
    return last !== undefined && last >= pos;
  };
  const visit = (node: ts.Node): void => {
    if (hasDetails(node)) {
      const details: Details = node;
      const { type, body } = details;
      if (type && !isWanted(type)) details.type = undefined;
      if (body && ts.isBlock(body) && !isWanted(body)) Object.assign(body, { statements: [] });
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
}
