// A file that declares globals, or augments a module, does so for its whole Program. So files may share a Program
// only if they bring in the same files of that kind.
import { getOrCreate } from "../base/collections.ts";
import type { JsonObject } from "../base/files/json.ts";
import type { Program } from "../compiler/compiler.ts";
import { mentionsIn } from "./mentions.ts";

const AUGMENTATION = /(?:^|[;}]|\*\/)[ \t]*(?:export\s+)?declare\s+(?:global\b|module\s*["'])/m;
const UMD_GLOBAL = /(?:^|[;}])[ \t]*export\s+as\s+namespace\b/m;
const LIB_REFERENCE = /^[ \t]*\/\/\/\s*<reference\s+lib\b/m;

const MODULE_SYNTAX = /^(?:import[\s{*"']|export[\s{*=])/m;
/** An `export` may be inside one of these, where it makes no module. */
const NAMESPACE = /^(?:declare\s+)?(?:namespace|module)\s/m;
/** In JavaScript, TypeScript 5 and 6 take `a.b = 1` to declare a global `a`, if there is no other. */
const ASSIGNED_PROPERTY = /^[ \t]*[\w$]+(?:\.[\w$]+)+\s*=/m;

/** Names what some files of a Program add to the global scope, with all that they import. Equal names mean the same. */
export type ScopeOf = (files: readonly string[]) => string;

/** A file of a Program. */
export interface ProgramFile {
  path: string;
  text: string;
  /** Otherwise a later Program may have another text at this path. */
  isOnDisk: boolean;
}

/** Works out the global scopes in Programs that have the same options. What it learns of a file on disk, it keeps. */
export class GlobalScopes {
  readonly #options: JsonObject;
  readonly #isGlobal = new Map<string, boolean>();
  readonly #imports = new Map<string, string[]>();

  constructor(options: JsonObject) {
    this.#options = options;
  }

  /** `files` are those of `program`, less the ones that every Program has. */
  async within(program: Program, files: readonly ProgramFile[]): Promise<ScopeOf> {
    const isGlobal = await answersFor(files, this.#isGlobal, (unknown) => whichAreGlobal(unknown, program));
    const globalFiles = files.map(({ path }) => path).filter((path) => isGlobal.get(path));
    if (globalFiles.length === 0) return () => "";

    const imports = await answersFor(files, this.#imports, (unknown) =>
      program.resolveMentions(unknown.map(({ path, text }) => mentionsIn(path, text, this.#options))),
    );
    const audiences = audiencesOf(globalFiles, imports);
    return (roots) =>
      audiences.flatMap((audience, index) => (roots.some((root) => audience.has(root)) ? index : [])).join();
  }
}

/** An answer for each file, by path. `ask` gives those that are not in `kept`, in the order of its files. */
async function answersFor<T>(
  files: readonly ProgramFile[],
  kept: Map<string, T>,
  ask: (files: ProgramFile[]) => Promise<T[]>,
): Promise<Map<string, T>> {
  const unknown = files.filter(({ path, isOnDisk }) => !isOnDisk || !kept.has(path));
  const given = await ask(unknown);
  const fresh = new Map(unknown.map(({ path }, index) => [path, given[index]]));
  const answers = new Map<string, T>();
  for (const { path, isOnDisk } of files) {
    const answer = fresh.get(path) ?? kept.get(path);
    if (answer === undefined) throw new Error(`The compiler gave no answer for ${path}.`);
    answers.set(path, answer);
    if (isOnDisk) kept.set(path, answer);
  }
  return answers;
}

/** The text settles it for most files. The compiler is asked about the rest. */
async function whichAreGlobal(files: readonly ProgramFile[], program: Program): Promise<boolean[]> {
  const scripts = new Set(await program.scriptsAmong(files.filter(mayBeScript).map(({ path }) => path)));
  const declaresGlobals = (text: string): boolean =>
    AUGMENTATION.test(text) || UMD_GLOBAL.test(text) || LIB_REFERENCE.test(text);
  return files.map(({ path, text }) => scripts.has(path) || declaresGlobals(text));
}

function mayBeScript({ path, text }: ProgramFile): boolean {
  if (path.endsWith(".json") || text.trim() === "") return false;
  const mayAssignGlobal = /\.[cm]?jsx?$/.test(path) && ASSIGNED_PROPERTY.test(text);
  return mayAssignGlobal || NAMESPACE.test(text) || !MODULE_SYNTAX.test(text.replace(/\/\*[^]*?\*\//g, ""));
}

/** For each of `files`, those that reach it. `imports` has what each file imports. */
export function audiencesOf(files: readonly string[], imports: ReadonlyMap<string, readonly string[]>): Set<string>[] {
  const importers = new Map<string, string[]>();
  for (const [importer, targets] of imports) {
    for (const target of targets) getOrCreate(importers, target, () => []).push(importer);
  }
  return files.map((path) => filesReaching(path, importers));
}

/** A file, and all that import it, directly or not. */
function filesReaching(path: string, importers: ReadonlyMap<string, readonly string[]>): Set<string> {
  const reaching = new Set([path]);
  for (const file of reaching) {
    for (const importer of importers.get(file) ?? []) reaching.add(importer);
  }
  return reaching;
}
