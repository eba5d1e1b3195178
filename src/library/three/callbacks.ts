import { Material, Object3D, type WebGLRenderer } from 'three';

/* Our own three.js's defaults, which nearly every object of every frame has. */
const NO_BEFORE_RENDER = Object3D.prototype.onBeforeRender;
const NO_BEFORE_COMPILE = Material.prototype.onBeforeCompile;

const verdicts = new WeakMap<object, boolean>();

/** Under this key, a wrapper from `observeRenderers` holds the callback that it wraps. Other copies of the library read it too. */
const WRAPPED = Symbol.for('planet-depth.wrapped');
const unwrapped = (callback: object) => (callback as { [WRAPPED]?: object })[WRAPPED] ?? callback;

/** Tells `observe` of each renderer that is about to draw an object. The app may still set callbacks of its own. */
export function observeRenderers(object: Object3D, observe: (renderer: WebGLRenderer) => void): void {
  type Callback = (this: unknown, renderer: WebGLRenderer, ...rest: unknown[]) => void;
  for (const key of ['onBeforeRender', 'onBeforeShadow'] as const) {
    let wrapper: Callback;
    const set = (callback: Callback) => {
      wrapper = function (renderer, ...rest) {
        observe(renderer);
        callback?.call(this, renderer, ...rest);
      };
      Object.assign(wrapper, { [WRAPPED]: callback && unwrapped(callback) });
    };
    set(object[key] as Callback);
    Object.defineProperty(object, key, { configurable: true, get: () => wrapper, set });
  }
}

/** Whether `onBeforeRender` or its like does anything. It goes by the source, since the default may be another three.js's. */
export function isInUse(callback: object | undefined): boolean {
  if (!callback || callback === NO_BEFORE_RENDER || callback === NO_BEFORE_COMPILE) return false;
  let verdict = verdicts.get(callback);
  if (verdict === undefined) {
    verdict = !/\)\s*\{\s*\}$/.test(Function.prototype.toString.call(unwrapped(callback)));
    verdicts.set(callback, verdict);
  }
  return verdict;
}

/** A fat line's own callback only sets its resolution, and a BatchedMesh's only lists its instances. */
export function hasUsersCallback(object: Object3D): boolean {
  if (isInUse(object.onAfterRender)) return true;
  if (!isInUse(object.onBeforeRender)) return false;
  const isInherited =
    unwrapped(object.onBeforeRender) === (Object.getPrototypeOf(object) as Object3D).onBeforeRender;
  return !isInherited || !('isLineSegments2' in object || 'isBatchedMesh' in object);
}
