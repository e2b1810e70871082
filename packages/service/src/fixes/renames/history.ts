export interface Rename {
  from: string;
  to: string;
  /** The file that now declares it. */
  file: string;
  /** The names of the declarations around it, outermost first. */
  owners: string[];
  /** Nothing but names has changed in its declaration. Otherwise it only stands where the old one stood. */
  isSure: boolean;
}

export interface History {
  renames: Rename[];
  /** The names of the declarations that are no longer there, whether renamed or not. */
  gone: string[];
}

/** A source file at the commit, and now. Either is empty if it was not there. */
export interface Versions {
  path: string;
  before: string;
  after: string;
}
