import { unknownInternal } from './version.js';

/** Under this key, a replacement holds its Hook. Other copies of the library read it too. */
const HOOK = Symbol.for('planet-depth.hook');

/** Replaces one method of one object for a while. */
export class Hook<T extends object, K extends keyof T> {
  /** The method that was there when the hook was last inserted. */
  original: T[K];
  private isInserted = false;
  private wasOwnProperty = false;

  constructor(
    private readonly owner: T,
    private readonly key: K,
    private readonly replacement: T[K],
  ) {
    this.original = owner[key];
    Object.defineProperty(replacement, HOOK, { value: this, configurable: true });
  }

  insert(): void {
    if (this.isInserted) return;
    this.original = this.owner[this.key];
    if (!this.original) throw unknownInternal(`the method ${String(this.key)}`);
    this.isInserted = true;
    this.wasOwnProperty = Object.hasOwn(this.owner, this.key);
    this.owner[this.key] = this.replacement;
  }

  /** For good, beneath the Hooks that are in now, so that it gets what they pass on. The method must be the owner's own. */
  insertBeneath(): void {
    if (this.isInserted) return;
    const hookOf = (method: T[K]) => (method as { [HOOK]?: Hook<T, K> })[HOOK];
    let lowest = hookOf(this.owner[this.key]);
    if (!lowest) return this.insert();
    for (let next; (next = hookOf(lowest.original));) lowest = next;
    this.isInserted = true;
    this.original = lowest.original;
    lowest.original = this.replacement;
  }

  /** If someone has wrapped the replacement since, it has to stay, and must then pass every call on. */
  remove(): void {
    if (!this.isInserted || this.owner[this.key] !== this.replacement) return;
    this.isInserted = false;
    if (this.wasOwnProperty) this.owner[this.key] = this.original;
    else Reflect.deleteProperty(this.owner, this.key);
  }
}
