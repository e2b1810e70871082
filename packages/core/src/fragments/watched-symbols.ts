// A call on a placeholder has any type, so the compiler cannot tell when the library drops the method that it calls.
// The baseline keeps the library's symbols that such a call may mean, and fails the example when one is gone.
import { isRelative } from "../base/files/paths.ts";
import { rangeIn } from "../base/text/excerpt.ts";
import type { Assumption } from "../model/assumption.ts";
import type { Checked } from "../model/checked.ts";
import type { Source } from "../model/example.ts";
import { locate, type Location, type Unit } from "../model/unit.ts";
import type { LibraryApi } from "../semantics/library-api.ts";
import { KEYWORDS, tokensOf } from "./repair/tokens.ts";

/** What is known of an example that failed. */
interface Failure {
  assumed: readonly Assumption[];
  parses: boolean;
}

interface Call {
  name: string;
  at: Location;
  isOfMember: boolean;
  /** It stands after `function`. */
  isDeclared: boolean;
}

/** A call of one of these says nothing of whose it is. They are listed, since each Node has other built-in ones. */
const EVERYDAY_METHODS = new Set(
  [
    "all any assign entries from keys of parse race reject resolve stringify toJSON toString valueOf values",
    "at concat every fill filter find findIndex flat flatMap forEach includes indexOf join map pop push reduce reverse",
    "shift slice some sort splice unshift endsWith match repeat replace search split startsWith test trim",
    "add apply bind call catch clear delete finally get has set then debug error info log warn",
    "abs ceil floor max min random round addEventListener removeEventListener",
  ].flatMap((line) => line.split(" ")),
);
/** These stand for the owner of an export, and of a method whose type is not exported. */
const EXPORTS = "exports";
const ANY_TYPE = "*";

/**
 * A symbol is written `Queue.flush`, `*.flush` or `exports.drain`. Version 2 of the baseline has bare words, which mean
 * any symbol of that name. Users store these forms, so they must never change.
 */
export class WatchedSymbols {
  readonly #api: LibraryApi;

  constructor(api: LibraryApi) {
    this.#api = api;
  }

  /**
   * The symbols that an example may use unchecked: the methods that it calls on values of no known type, and the exports whose signatures it
   * shows. In code that does not parse nothing at all is checked, so whatever it calls counts.
   */
  async usedBy(source: Source, { assumed, parses }: Failure, { main }: Unit, checked: Checked): Promise<string[]> {
    // A module that is left to the reader may well give the library's values. A real package gives its own.
    const mayBeOurs = (module: string): boolean =>
      isRelative(module) || this.#api.isEntryPoint(module) || namesOf("placeholder", assumed).includes(module);
    const uncheckedCalls = (checked.uncheckedCalls ?? [])
      .filter(({ modules }) => modules.length === 0 || modules.some(mayBeOurs))
      // A member that its type lacks has been checked, and is a problem already.
      .filter(({ start }) => !checked.diagnostics.some((error) => error.file === main.path && error.start === start))
      .flatMap((range) => locate(main, range) ?? []);
    const isUnchecked = ({ at }: Call): boolean =>
      !parses || uncheckedCalls.some(({ file, start }) => file === at.file && start === at.start);
    const called = [
      ...new Set(
        callsIn(source)
          .filter(isUnchecked)
          .map(({ name }) => name),
      ),
    ];
    const methods = await Promise.all(called.map((name) => this.#methodsNamed(name)));
    const functions = await this.exportsAmong([...namesOf("signature", assumed), ...(parses ? [] : called)]);
    return [...new Set([...methods.flat(), ...functions])];
  }

  /** The symbols of those of some names that the library exports. */
  async exportsAmong(names: readonly string[]): Promise<string[]> {
    const exports = await this.#api.exports();
    return names.filter((name) => exports.has(name)).map((name) => `${EXPORTS}.${name}`);
  }

  /** Those of some symbols that the library no longer has, each with the first place where the example may use it. */
  async dropped(
    symbols: readonly string[],
    source: Source,
    { assumed, parses }: Failure,
  ): Promise<Map<string, Location>> {
    const dropped = new Map<string, Location>();
    for (const symbol of symbols) {
      const [name, owner] = symbol.split(".").reverse();
      // What is still read as a signature has been held to the library already.
      if (namesOf("signature", assumed).includes(name ?? "") || (await this.#exists(symbol))) continue;
      const mayBeFunction = !parses || owner === EXPORTS;
      const use = callsIn(source).find((call) => call.name === name && (call.isOfMember || mayBeFunction));
      // A signature that does not parse may be that of a member, as its heading says.
      if (use?.isDeclared && !parses && (await this.#api.has(use.name))) continue;
      if (use) dropped.set(owner === ANY_TYPE || owner === EXPORTS ? use.name : symbol, use.at);
    }
    return dropped;
  }

  async #methodsNamed(name: string): Promise<string[]> {
    const owners = await this.#api.ownersOf(name);
    if (owners.length > 0) return owners.map((owner) => `${owner}.${name}`);
    return (await this.#api.hasMethod(name)) ? [`${ANY_TYPE}.${name}`] : [];
  }

  async #exists(symbol: string): Promise<boolean> {
    const api = this.#api;
    const [owner = "", name] = symbol.split(".");
    if (name === undefined) return api.mentions(symbol);
    const exports = await api.exports();
    if (owner === EXPORTS) return exports.has(name);
    const lists = exports.has(owner) ? await api.membersOf(owner) : [];
    // A type that is renamed keeps its methods.
    return lists.length > 0 ? lists.flat().includes(name) : api.hasMethod(name);
  }
}

function namesOf(wanted: Assumption["kind"], assumed: Failure["assumed"]): string[] {
  return assumed.flatMap(({ kind, name }) => (kind === wanted && name ? name : []));
}

/** The names that stand before arguments, but for the language's own. They are found by tokens, as the code may not parse. */
function callsIn({ path, example: { code, language } }: Source): Call[] {
  const tokens = tokensOf(code.text, language);
  return tokens.flatMap((token, index) => {
    const { text, isName } = token;
    if (!isName || !["(", "<"].includes(tokens[index + 1]?.text ?? "")) return [];
    const before = tokens[index - 1]?.text;
    const isOfMember = before === "." || before === "?.";
    const isBuiltIn = isOfMember ? EVERYDAY_METHODS.has(text) : KEYWORDS.has(text);
    return isBuiltIn
      ? []
      : { name: text, at: { file: path, ...rangeIn(code, token) }, isOfMember, isDeclared: before === "function" };
  });
}
