// Writes a symbol out as a declaration, as TypeScript's own hover does. Its API has no call for that.
import { isCallExpression, isNewExpression, isPropertyAccessExpression, SyntaxKind } from "typescript-native/ast";
import type { CallExpression, NewExpression, Node } from "typescript-native/ast";
import { SignatureKind, SymbolFlags, TypeFormatFlags, type Checker, type Program } from "typescript-native/async";
import type { Hover } from "../../model/assistance.ts";
import { withoutSuffixes } from "../../model/suffix.ts";
import { docsOf } from "./docs.ts";
import { locationOf, symbolAt, targetOf, type Named } from "./symbols.ts";

const FORMAT = TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const MULTILINE = FORMAT | TypeFormatFlags.MultilineObjectLiterals;

export async function hover(program: Program, file: string, offset: number): Promise<Hover | undefined> {
  const { checker } = program.getProject();
  const found = await symbolAt(program, file, offset);
  if (!found) return undefined;
  const { node } = found;
  const symbol = await targetOf(found.symbol, checker);
  const [code, docs] = await Promise.all([declarationOf({ node, symbol }, checker), docsOf(symbol, checker)]);
  const { start, end } = locationOf(node);
  return { start, end, code: withoutSuffixes(code), docs };
}

async function declarationOf(named: Named, checker: Checker): Promise<string> {
  const { node, symbol } = named;
  const has = (flags: number): boolean => (symbol.flags & flags) !== 0;
  const isInType = [SyntaxKind.TypeReference, SyntaxKind.QualifiedName].includes(node.parent.kind);
  const isValue = has(SymbolFlags.Variable | SymbolFlags.Function | SymbolFlags.ClassMember | SymbolFlags.EnumMember);
  const isConstructed = has(SymbolFlags.Class) && callOf(node) !== undefined;
  if (isConstructed || (isValue && !(isInType && has(SymbolFlags.Type)))) return valueText(named, checker);
  if (!has(SymbolFlags.Type)) return `${has(SymbolFlags.Module) ? "namespace" : "import"} ${node.text}`;

  const type = await checker.getDeclaredTypeOfSymbol(symbol);
  const written = await checker.typeToString(type, undefined, FORMAT);
  if (has(SymbolFlags.Class)) return `class ${written}`;
  if (has(SymbolFlags.Interface)) return `interface ${written}`;
  if (has(SymbolFlags.Enum)) return `enum ${written}`;
  if (!has(SymbolFlags.TypeAlias)) return `(type parameter) ${written}`;
  const name = (await type.getAliasSymbol()) === symbol ? written : node.text;
  return `type ${name} = ${await checker.typeToString(type, undefined, MULTILINE | TypeFormatFlags.InTypeAlias)}`;
}

/** A function that is called is shown with the overload that the call takes. */
async function valueText({ node, symbol }: Named, checker: Checker): Promise<string> {
  const keyword = await keywordOf({ node, symbol }, checker);
  const type = await checker.getTypeOfSymbolAtLocation(symbol, node);
  const call = callOf(node);
  const kind = call && isNewExpression(call) ? SignatureKind.Construct : SignatureKind.Call;
  const overloads = await checker.getSignaturesOfType(await checker.getNonNullableType(type), kind);
  const isFunction = (symbol.flags & (SymbolFlags.Function | SymbolFlags.Method | SymbolFlags.Class)) !== 0;
  const [first] = overloads;
  const name = `${keyword} ${node.text}${symbol.flags & SymbolFlags.Optional ? "?" : ""}`;
  if (!first || !(call ?? isFunction)) return `${name}: ${await checker.typeToString(type, undefined, MULTILINE)}`;

  const resolved = call && (await checker.getResolvedSignature(call));
  const format = isFunction ? FORMAT : FORMAT | TypeFormatFlags.WriteArrowStyleSignature;
  const signature = await checker.signatureToString(resolved?.declaration ? resolved : first, undefined, format);
  const others = overloads.length - 1;
  const count = others > 0 ? ` (+${others} ${others === 1 ? "overload" : "overloads"})` : "";
  return `${name}${isFunction ? signature.replace(/^new /, "") : `: ${signature}`}${count}`;
}

async function keywordOf({ symbol }: Named, checker: Checker): Promise<string> {
  const { flags, valueDeclaration } = symbol;
  if (flags & SymbolFlags.Class) return "constructor";
  if (flags & SymbolFlags.Function) return "function";
  if (flags & SymbolFlags.Method) return "(method)";
  if (flags & SymbolFlags.EnumMember) return "(enum member)";
  if (flags & SymbolFlags.ClassMember) return "(property)";
  if (flags & SymbolFlags.BlockScopedVariable) return (await checker.isReadonlySymbol(symbol)) ? "const" : "let";
  return valueDeclaration?.kind === SyntaxKind.Parameter ? "(parameter)" : "var";
}

/** The call of what a name stands for, as in `name()` or `new a.name()`. */
function callOf(name: Node): CallExpression | NewExpression | undefined {
  const callee = isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  const { parent } = callee;
  return (isCallExpression(parent) || isNewExpression(parent)) && parent.expression === callee ? parent : undefined;
}
