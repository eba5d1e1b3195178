const verdicts = new WeakMap<object, boolean>();

/** Whether `onBeforeRender` or its like does anything. It goes by the source, since the default may be another three.js's. */
export function isInUse(callback: object | undefined): boolean {
  if (!callback) return false;
  let verdict = verdicts.get(callback);
  if (verdict === undefined) {
    verdict = !/\)\s*\{\s*\}$/.test(Function.prototype.toString.call(callback));
    verdicts.set(callback, verdict);
  }
  return verdict;
}
