// What we use of a type checker. Both compilers' checkers have these methods, the native one's asynchronous.

export type Awaitable<T> = T | Promise<T>;

export interface SyntaxNode {
  pos: number;
  end: number;
  parent?: SyntaxNode | undefined;
  expression?: SyntaxNode | undefined;
  /** Of a declaration. */
  name?: (SyntaxNode & { text?: string }) | undefined;
  getStart(): number;
  forEachChild<T>(visit: (child: SyntaxNode) => T): T | undefined;
}

export interface TypeSymbol {
  name: string;
  flags: number;
  declarations?: readonly object[] | undefined;
}

export interface Type {
  flags: number;
  objectFlags?: number;
  getSymbol(): Awaitable<TypeSymbol | undefined>;
}

interface Signature {
  declaration?: object | undefined;
  typeParameters?: readonly unknown[] | undefined;
  getParameters(): Awaitable<readonly TypeSymbol[]>;
}

interface Checker {
  getSymbolAtLocation(node: SyntaxNode): Awaitable<TypeSymbol | undefined>;
  getAliasedSymbol(symbol: TypeSymbol): Awaitable<TypeSymbol>;
  getTypeOfSymbol(symbol: TypeSymbol): Awaitable<Type>;
  getDeclaredTypeOfSymbol(symbol: TypeSymbol): Awaitable<Type>;
  getPropertiesOfType(type: Type): Awaitable<readonly TypeSymbol[]>;
  getTypeAtLocation(node: SyntaxNode): Awaitable<Type>;
  getContextualType(node: SyntaxNode): Awaitable<Type | undefined>;
  getApparentType(type: Type): Awaitable<Type>;
  getNonNullableType(type: Type): Awaitable<Type>;
  getTypeArguments(type: Type): Awaitable<readonly Type[]>;
  getSignaturesOfType(type: Type, kind: number): Awaitable<readonly Signature[]>;
}

type Flags<Name extends string> = Record<Name, number>;

/** A checker, with the few things in which the two compilers differ. */
export interface Oracle {
  checker: Checker;
  enums: {
    TypeFlags: Flags<
      | "Any"
      | "Unknown"
      | "Never"
      | "String"
      | "Number"
      | "Boolean"
      | "Literal"
      | "Null"
      | "Undefined"
      | "Union"
      | "UnionOrIntersection"
    >;
    SymbolFlags: Flags<
      "Alias" | "Type" | "Variable" | "ValueModule" | "Property" | "Method" | "Accessor" | "EnumMember"
    >;
    ObjectFlags: Flags<"Reference" | "Mapped">;
    ModifierFlags: Flags<"Private" | "Protected">;
    SignatureKind: Flags<"Call" | "Construct">;
  };
  sourceFile(path: string): Awaitable<SyntaxNode | undefined>;
  fileOf(declaration: object): Awaitable<string>;
  modifiersOf(declaration: object): Awaitable<number>;
  /** The members of a union or an intersection, and the type arguments of an alias. */
  partsOf(type: Type): Awaitable<readonly Type[]>;
  aliasArgumentsOf(type: Type): Awaitable<readonly Type[]>;
}
