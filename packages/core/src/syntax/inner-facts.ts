// The facts about a module that may stand at any depth of its tree.
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { ModuleFacts } from "../model/module-facts.ts";
import { boundNames, nameOf, specifierOf, unwrapExport, walk, type Node } from "./tree.ts";

/** These load modules that are named by no specifier that we see. */
const LOADERS = ["require", "createRequire", "Worker"];

export function innerFactsOf({ body }: TSESTree.Program): Pick<ModuleFacts, "members" | "strings" | "loadsUnnamed"> {
  const members: ModuleFacts["members"] = [];
  const strings = new Set<string>();
  const specifiers = new Set<Node>();
  let loadsUnnamed = false;
  for (const statement of body) {
    const [owner = ""] = boundNames(unwrapExport(statement));
    walk(statement, (node) => {
      const specifier = specifierOf(node);
      if (specifier) specifiers.add(specifier);
      else loadsUnnamed ||= loadsCode(node);
      for (const name of membersDeclaredBy(node)) if (name !== undefined) members.push({ owner, name });
      if (node.type === "TemplateElement") strings.add(node.value.cooked ?? node.value.raw);
      if (node.type === "Literal" && typeof node.value === "string" && !specifiers.has(node)) strings.add(node.value);
    });
  }
  return { members, strings: [...strings], loadsUnnamed };
}

function loadsCode(node: Node): boolean {
  if (node.type === "ImportExpression") return true;
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return false;
  const { callee } = node;
  if (callee.type !== "MemberExpression") return LOADERS.includes(nameOf(callee) ?? "");
  const member = nameOf(callee.property) ?? "";
  return callee.object.type === "MetaProperty" ? member === "glob" : LOADERS.includes(member);
}

function membersDeclaredBy(node: Node): (string | undefined)[] {
  const keyOf = (member: Node): string | undefined => ("key" in member ? nameOf(member.key) : undefined);
  switch (node.type) {
    case "ClassBody":
    case "TSInterfaceBody":
      return node.body.map(keyOf);
    case "TSTypeLiteral":
      return node.members.map(keyOf);
    case "ObjectExpression":
      return node.properties.map(keyOf);
    case "TSModuleBlock":
      return node.body.map(unwrapExport).flatMap(boundNames);
    case "TSEnumMember":
      return [nameOf(node.id)];
    case "TSParameterProperty":
      return boundNames(node.parameter);
    case "AssignmentExpression":
      return node.left.type === "MemberExpression" && !node.left.computed ? [nameOf(node.left.property)] : [];
    default:
      return [];
  }
}
