/** For what is done to a worker at most once, and only if some job needs it. */
export function once(prepare: () => void): () => void {
  let done = false;
  return () => {
    if (done) return;
    done = true;
    prepare();
  };
}
