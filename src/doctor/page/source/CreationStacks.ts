import type { Object3D } from 'three';
import { Hook } from '../../../library/three/Hook.js';

/** Enough to get from `new Object3D` out through a loader or a framework to the user's own lines. */
const STACK_DEPTH = 24;

/** An error's stack is put into words only when it is read, so taking one is cheap. */
function takeStack(): Error {
  const limits = Error as { stackTraceLimit?: number };
  const { stackTraceLimit } = limits;
  limits.stackTraceLimit = STACK_DEPTH;
  const error = new Error();
  limits.stackTraceLimit = stackTraceLimit;
  return error;
}

/** Notes the stack at which each of a page's objects is made, and that at which it is added to its parent. */
export class CreationStacks {
  readonly made = new WeakMap<object, Error>();
  readonly added = new WeakMap<object, Error>();
  private readonly watchedClasses = new WeakSet<object>();

  /** In every revision, and however it is minified, Object3D's constructor defines its `id` in this way. */
  constructor() {
    const define: Hook<ObjectConstructor, 'defineProperty'> = new Hook(
      Object,
      'defineProperty',
      (owner, key, descriptor) => {
        if (key === 'id' && 'isObject3D' in (owner as object)) {
          this.made.set(owner as object, takeStack());
          this.watchAdding(owner as object);
        }
        return define.original(owner, key, descriptor);
      },
    );
    define.insert();
  }

  /** What a loader makes has none of the user's lines in its stack, but the user adds it to the scene. */
  private watchAdding(object: object): void {
    const { added } = this;
    let base = object as Object3D | null;
    while (base && !Object.hasOwn(base, 'traverseAncestors'))
      base = Object.getPrototypeOf(base) as Object3D | null;
    if (!base || this.watchedClasses.has(base)) return;
    this.watchedClasses.add(base);
    const add: Hook<Object3D, 'add'> = new Hook(base, 'add', function (this: Object3D, ...children) {
      if (children[0] instanceof Object) added.set(children[0], takeStack());
      return add.original.apply(this, children);
    });
    add.insert();
  }
}
