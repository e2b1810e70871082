/** Why a specifier has no file, in words for the user. */
export interface Refusal {
  refused: string;
  /** The package names a file, and none was found. Without this, the package does not offer the specifier at all. */
  tried?: true;
  /** The code of Node's error, where that is not the one for a missing module. */
  code?: string | undefined;
}

export type FileOrRefusal = string | Refusal;
