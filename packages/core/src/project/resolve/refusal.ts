/** Why a specifier has no file, in words for the user. */
interface Refusal {
  refused: string;
  /** The package names a file, and none was found. Without this, the package does not offer the specifier at all. */
  tried?: true;
}

export type FileOrRefusal = string | Refusal;
