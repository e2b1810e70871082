/**
 * Returns what `action` returns, or `fallback` if it throws. It is only for an action that runs code which is not
 * ours, such as a job's getter, proxy or listener, where a throw is an expected answer.
 */
export function tryForeignCode<Value>(action: () => Value, fallback: Value): Value {
  try {
    return action();
    // eslint-disable-next-line no-restricted-syntax -- Foreign code can throw any value, so none is unexpected.
  } catch {
    return fallback;
  }
}
