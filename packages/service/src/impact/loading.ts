// A module that is not inert may still run none of the library's code as it loads. It may only compute constants from
// globals, or hang exports on a function, as lodash does with `_`. A change to a function cannot alter that.
import type { Document, Outline, Parsers } from "@tskeptic/core";
import type { DependencyGraph, ImportedFile } from "./dependency-graph.ts";

/** `Object.assign(holder, namespace);` */
const MERGE = /^Object\.assign\(([\w$]+), ([\w$]+)\);?$/;
/** `holder.name = ` or `holder.member.name = `. Its groups are the holder and the member. */
const STORE = /^([\w$]+)(?:\.([\w$]+))?\.[\w$]+ = /;
const VARIABLE = /^(?:export )?(?:const|let|var) /;
const LOADS_CODE = /\b(?:import|require|eval)\b/;
/** A function that is declared, or is a constant's whole value. One of its groups is the name. */
const FUNCTION = /^(?:export )?(?:function ([\w$]+)|const ([\w$]+)(?:: \w+)? = \(?\([^()]*\) =>)/;

/** What a module does as it loads, where that calls none of its own code or its imports. */
interface Loading {
  /** The statements that may have an effect. */
  effects: string[];
  /** The namespace imports whose exports are copied to one of its functions. */
  merges: { holder: string; specifier: string }[];
  /** The members of its functions on which a property is set. */
  members: { holder: string; member: string }[];
}

/** An export, in the file that declares it. */
interface DeclaredExport {
  path: string;
  name: string;
}

interface LoadingContext {
  graph: DependencyGraph;
  parsers: Parsers;
}

/** Whether two texts of a module have the same effects as they load, and those reach no other module. */
export async function haveSameEffects(before: Document, after: Document, parsers: Parsers): Promise<boolean> {
  const [was, is] = await Promise.all([loadingOf(before, parsers), loadingOf(after, parsers)]);
  if (!was || !is || is.merges.length + is.members.length > 0) return false;
  return was.effects.join("\n") === is.effects.join("\n");
}

/** The functions of other modules on which a module sets a property; `undefined` if loading it may do more than that. */
export async function functionsStoredOn(
  file: ImportedFile,
  context: LoadingContext,
): Promise<DeclaredExport[] | undefined> {
  const loading = await loadingOf(file, context.parsers);
  if (!loading) return undefined;
  const functions: DeclaredExport[] = [];
  for (const { holder, member } of loading.members) {
    const [merge, ...more] = loading.merges.filter((item) => item.holder === holder);
    const [module] = file.targets.get(merge?.specifier ?? "") ?? [];
    const mayBeReplaced = more.length > 0 || file.text.includes(`${holder}.${member} = `);
    const declared = module === undefined || mayBeReplaced ? undefined : await findFunction(module, member, context);
    if (!declared) return undefined;
    functions.push(declared);
  }
  return functions;
}

/** Takes the harmless statements out of a module. It gives `undefined` unless what is left is inert. */
async function loadingOf({ path, text }: Document, parsers: Parsers): Promise<Loading | undefined> {
  const { statements, declared, imports } = await outlineOf({ path, text }, parsers);
  const codes = statements.map(({ start, end }) => text.slice(start, end));
  const functions = new Set(codes.flatMap((code) => FUNCTION.exec(code)?.slice(1) ?? []));
  /** The names that may lead to the library's code. */
  const opaque = new Set([...declared, ...imports.flatMap(({ bindings }) => bindings.map(({ local }) => local))]);
  const loading: Loading = { effects: [], merges: [], members: [] };
  const rest: string[] = [];

  for (const code of codes) {
    const [, merged = "", source] = MERGE.exec(code) ?? [];
    const namespace = imports.find(({ bindings }) => bindings.some((it) => it.local === source && it.imported === "*"));
    if (namespace && functions.has(merged)) {
      loading.merges.push({ holder: merged, specifier: namespace.specifier });
      loading.effects.push(code);
      continue;
    }
    const [, holder = "", member] = STORE.exec(code) ?? [];
    const isStore = functions.has(holder);
    if (isStore && member !== undefined) loading.members.push({ holder, member });
    // What is stored is judged as a variable's value would be.
    const statement = isStore ? code.replace(STORE, "var stored = ") : code;
    const constants = await constantsIn({ path, text: statement }, opaque, parsers);
    if (isStore || constants) loading.effects.push(code);
    if (!isStore) for (const name of constants ?? []) opaque.delete(name);
    rest.push(constants ? `var ${constants.join(", ")};` : statement);
  }
  const { inert } = await parsers.facts({ path, text: rest.join("\n") });
  return inert && codes.length > 0 ? loading : undefined;
}

/** The variables that a statement declares, if it computes them with none of the `opaque` names. */
async function constantsIn(
  statement: Document,
  opaque: ReadonlySet<string>,
  parsers: Parsers,
): Promise<string[] | undefined> {
  if (!VARIABLE.test(statement.text) || LOADS_CODE.test(statement.text)) return undefined;
  const { free, declared } = await outlineOf(statement, parsers);
  return free.some(({ name, asValue }) => asValue && opaque.has(name)) ? undefined : declared;
}

function outlineOf({ path, text }: Document, parsers: Parsers): Promise<Outline> {
  return parsers.outline(text, path.endsWith("x") ? "tsx" : "ts", false);
}

/** Follows one of a module's exports to its declaration, if that is a function's and is at most one re-export away. */
async function findFunction(
  module: string,
  name: string,
  { graph, parsers }: LoadingContext,
): Promise<DeclaredExport | undefined> {
  const barrel = graph.get(module);
  const from = barrel && (await parsers.facts(barrel)).exports.find((item) => item.name === name)?.from;
  const [path = ""] = from ? (barrel.targets.get(from.specifier) ?? []) : [module];
  const declared = { path, name: from?.name ?? name };
  const file = graph.get(path);
  const isFunction = file && (await parsers.facts(file)).declarations.includes(`FunctionDeclaration ${declared.name}`);
  return isFunction ? declared : undefined;
}
