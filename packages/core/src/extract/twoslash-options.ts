// The compiler options that a block may set in twoslash's comments. The rest concern output, or where files are found.

const SWITCHES = `strict strictBindCallApply strictBuiltinIteratorReturn strictFunctionTypes strictNullChecks
  strictPropertyInitialization noImplicitAny noImplicitOverride noImplicitReturns noImplicitThis noUncheckedIndexedAccess
  noUncheckedSideEffectImports noUnusedLocals noUnusedParameters noPropertyAccessFromIndexSignature
  noFallthroughCasesInSwitch exactOptionalPropertyTypes useUnknownInCatchVariables useDefineForClassFields
  experimentalDecorators emitDecoratorMetadata checkJs isolatedModules verbatimModuleSyntax erasableSyntaxOnly
  allowUnreachableCode allowUnusedLabels allowUmdGlobalAccess allowImportingTsExtensions allowArbitraryExtensions
  resolveJsonModule`;
const CHOICES = "module moduleResolution target jsx";
const TEXTS = "jsxFactory jsxFragmentFactory jsxImportSource reactNamespace";
const LISTS = "lib types";

type Reader = (value: string) => unknown;

function optionsReadBy(names: string, read: Reader): [string, { name: string; read: Reader }][] {
  return names.split(/\s+/).map((name) => [name.toLowerCase(), { name, read }]);
}

/** By their names in lower case. */
const OPTIONS = new Map([
  ...optionsReadBy(SWITCHES, isOn),
  ...optionsReadBy(CHOICES, (value) => value.toLowerCase() || undefined),
  ...optionsReadBy(TEXTS, (value) => value || undefined),
  ...optionsReadBy(LISTS, (value) => value.split(/[\s,]+/).filter(Boolean)),
]);

/** The value of a switch, which is on if it has none. */
export function isOn(value: string): boolean {
  return value.toLowerCase() !== "false";
}

/** What `// @name: value` adds to the compiler's options, if anything. The name's case does not matter. */
export function compilerOptionOf(name: string, value: string): Record<string, unknown> | undefined {
  const option = OPTIONS.get(name.toLowerCase());
  const read = option?.read(value);
  return option && read !== undefined ? { [option.name]: read } : undefined;
}
