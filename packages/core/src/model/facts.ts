/** What the checker knows of the code that a type error is about. It is plain data, so the cache keeps it. */
export interface Facts {
  /** The member or option that is missing, if that is the error, and whose type lacks it. */
  member?: {
    name: string;
    owner: "module" | "library" | "import.meta" | "other";
    /** It is called here, or else the example itself sets a member of that name. */
    use: "called" | "set" | "read";
  };
  /** One of the types that disagree is the library's, or comes from a value of the library's. */
  involvesLibrary: boolean;
  /** The top-level names that those types come from. */
  names: string[];
  /** Which of those types the compiler inferred from a hole, and so may have got wrong. */
  inferredFromHole?: "actual" | "expected";
  /** Code is left out of the call, or of the statement or the values that the error is about. */
  hasGap: boolean;
  /** The error is one of using `unknown` or `never`, which is what a type becomes with nothing to infer it from. */
  looseType?: "unknown" | "never";
  /** The argument is a lone name, and the parameter has that name too. */
  namesParameter?: boolean;
  /** A boolean or one literal is expected, for which JavaScript often makes do with another value. */
  mayBeCoerced?: boolean;
  /** The value is one of several kinds of object, and the code has not said which. */
  isOfUnion?: boolean;
  /** The name at fault is an import. */
  isImported?: boolean;
  /** The name at fault is a variable that hides a parameter, and nothing uses that parameter. */
  hidesParameter?: boolean;
  /** The two types have one name and two declarations, as a class has in a source file and in its typings. */
  areTwins?: boolean;
}
