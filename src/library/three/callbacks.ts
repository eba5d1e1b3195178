import { Material, Object3D } from 'three';

/* Our own three.js's defaults, which nearly every object of every frame has. */
const NO_BEFORE_RENDER = Object3D.prototype.onBeforeRender;
const NO_BEFORE_COMPILE = Material.prototype.onBeforeCompile;

const verdicts = new WeakMap<object, boolean>();

/** Whether `onBeforeRender` or its like does anything. It goes by the source, since the default may be another three.js's. */
export function isInUse(callback: object | undefined): boolean {
  if (!callback || callback === NO_BEFORE_RENDER || callback === NO_BEFORE_COMPILE) return false;
  let verdict = verdicts.get(callback);
  if (verdict === undefined) {
    verdict = !/\)\s*\{\s*\}$/.test(Function.prototype.toString.call(callback));
    verdicts.set(callback, verdict);
  }
  return verdict;
}

/** A fat line's own callback only sets its resolution, and a BatchedMesh's only lists its instances. */
export function hasUsersCallback(object: Object3D): boolean {
  if (isInUse(object.onAfterRender)) return true;
  if (!isInUse(object.onBeforeRender)) return false;
  return (
    Object.hasOwn(object, 'onBeforeRender') || !('isLineSegments2' in object || 'isBatchedMesh' in object)
  );
}
