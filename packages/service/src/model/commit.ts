const SHORT_LENGTH = 7;

/** A commit's hash as a message gives it. */
export function shortCommit(commit: string): string {
  return commit.slice(0, SHORT_LENGTH);
}
