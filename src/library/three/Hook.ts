import { unknownInternal } from './version.js';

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
  }

  insert(): void {
    if (this.isInserted) return;
    this.original = this.owner[this.key];
    if (!this.original) throw unknownInternal(`the method ${String(this.key)}`);
    this.isInserted = true;
    this.wasOwnProperty = Object.hasOwn(this.owner, this.key);
    this.owner[this.key] = this.replacement;
  }

  /** If someone has wrapped the replacement since, it has to stay, and must then pass every call on. */
  remove(): void {
    if (!this.isInserted || this.owner[this.key] !== this.replacement) return;
    this.isInserted = false;
    if (this.wasOwnProperty) this.owner[this.key] = this.original;
    else Reflect.deleteProperty(this.owner, this.key);
  }
}
