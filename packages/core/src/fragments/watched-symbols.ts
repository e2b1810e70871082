// A call on a placeholder has any type, so the compiler cannot tell when the library drops the method that it calls.
// The baseline keeps the library's symbols that such a call may mean, and fails the example when one is gone.
import { rangeIn } from "../base/text/excerpt.ts";
import type { Assumption } from "../model/assumption.ts";
import type { Source } from "../model/example.ts";
import type { Location } from "../model/unit.ts";
import type { LibraryApi } from "../semantics/library-api.ts";
import { isBuiltInMember } from "./bind/host-globals.ts";
import { tokensOf } from "./repair/tokens.ts";

/** What is known of an example that failed. */
interface Failure {
  assumed: readonly Assumption[];
  parses: boolean;
}

interface NameUse {
  name: string;
  at: Location;
  /** It may be an export, as well as a method. */
  mayBeExport: boolean;
}

const KEYWORD = /^(?:if|for|while|switch|catch|function|return|async|await|typeof|import|super|constructor)$/;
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

  /** The symbols that an example may use unchecked. `uncheckedCalls` are the members that the checker knows nothing of. */
  async usedBy(source: Source, failure: Failure, uncheckedCalls: readonly Location[]): Promise<string[]> {
    const isUnchecked = ({ at, mayBeExport }: NameUse): boolean =>
      mayBeExport || uncheckedCalls.some(({ file, start }) => file === at.file && start === at.start);
    const symbols = namesIn(source, failure)
      .filter(isUnchecked)
      .map((use) => this.#symbolsFor(use));
    return [...new Set((await Promise.all(symbols)).flat())].sort();
  }

  /** Those of some symbols that the library no longer has, each with the first place where the example may use it. */
  async dropped(symbols: readonly string[], source: Source, failure: Failure): Promise<Map<string, Location>> {
    const dropped = new Map<string, Location>();
    for (const symbol of symbols) {
      if (await this.#exists(symbol)) continue;
      const use = namesIn(source, failure).find(({ name }) => name === symbol.split(".").at(-1));
      if (use) dropped.set(symbol.replace(`${ANY_TYPE}.`, "").replace(`${EXPORTS}.`, ""), use.at);
    }
    return dropped;
  }

  async #symbolsFor({ name, mayBeExport }: NameUse): Promise<string[]> {
    const api = this.#api;
    const owners = [...(await api.ownersOf(name))];
    if (owners.length === 0 && (await api.hasMethod(name))) owners.push(ANY_TYPE);
    if (mayBeExport && (await api.exports()).has(name)) owners.push(EXPORTS);
    return owners.map((owner) => `${owner}.${name}`);
  }

  async #exists(symbol: string): Promise<boolean> {
    const api = this.#api;
    const [owner = "", name] = symbol.split(".");
    if (name === undefined) return api.mentions(symbol);
    const exports = await api.exports();
    if (owner === EXPORTS) return exports.has(name);
    // A type that is renamed keeps its methods.
    return exports.has(owner) ? api.hasMember(owner, name) : api.hasMethod(name);
  }
}

/**
 * The methods that an example calls, and the names of the signatures that it shows. In code that does not parse,
 * nothing at all is checked, so the functions that it calls count too.
 */
function namesIn({ path, example: { code, language } }: Source, { assumed, parses }: Failure): NameUse[] {
  const signatures = assumed.flatMap(({ kind, name }) => (kind === "signature" && name ? name : []));
  const tokens = tokensOf(code.text, language);
  const names = tokens.filter(({ text, isName }, index) => {
    if (!isName || signatures.includes(text)) return isName;
    const isCalled = ["(", "<"].includes(tokens[index + 1]?.text ?? "");
    const isMember = [".", "?."].includes(tokens[index - 1]?.text ?? "");
    const isBuiltIn = isMember ? isBuiltInMember(text) : KEYWORD.test(text) || Object.hasOwn(globalThis, text);
    return isCalled && !isBuiltIn && (isMember || !parses);
  });
  return names.map((token) => ({
    name: token.text,
    at: { file: path, ...rangeIn(code, token) },
    mayBeExport: !parses || signatures.includes(token.text),
  }));
}
