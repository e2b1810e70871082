/**
 * What a module does as it loads, where that calls none of its own code or its imports. It may compute constants from
 * globals, or hang exports on a function, as lodash does with `_`. A change to a function cannot alter that.
 */
export interface Loading {
  /** The text of each statement that may have an effect, or whose value such a statement may use. */
  effects: string[];
  /** The namespace imports whose exports are copied to one of its functions. */
  merges: { holder: string; specifier: string }[];
  /** The properties that are set: on one of its functions if there is no `member`, and else on that member of it. */
  stores: { holder: string; member?: string; name: string }[];
}
