/** One name that a module exports. */
export interface Export {
  name: string;
  /** For a re-export: the module, and the name there (`*` for the whole of it). */
  from?: { specifier: string; name: string };
  /** For a declaration in this module: its name, where it begins, and whether a doc comment stands on it. */
  declaration?: { name: string; offset: number; documented: boolean };
  /** The doc comments that stand on it under another name or among others: in `export { }`, or on a pattern. */
  comments?: { start: number; end: number }[];
}

/** What a source file exports and imports. */
export interface ModuleFacts {
  exports: Export[];
  /** The specifiers of `export *`. */
  stars: string[];
  /** What the module's own code imports. Without `names`, it may use any. */
  imports: { specifier: string; names?: string[] }[];
  /** It declares globals, or augments a module. */
  ambient: boolean;
  /** Evaluating it has no effect, and throws nothing. */
  inert: boolean;
  /** The text of its references, and of the imports and exports that declare nothing. */
  links: string[];
  /** Each name that it exports where it is declared, after the kind of declaration. */
  declarations: string[];
  /** @internal The members of its classes, types and objects, each with the top-level name that it stands under. */
  members: { owner: string; name: string }[];
  /** @internal Its strings and the fixed parts of its templates, but for the specifiers. Any may be part of a path. */
  strings: string[];
  /** @internal It loads code that no specifier names: by a computed name, by a glob, or on a thread. */
  loadsUnnamed: boolean;
}
