import { unknownThree } from './Warnings.js';

/** One replaced method. `stock` is whatever was there when it was put in. */
export class Hook<T extends object, K extends keyof T> {
  stock: T[K];
  private isIn = false;
  private wasOwn = false;

  constructor(
    private readonly owner: T,
    private readonly key: K,
    private readonly replacement: T[K],
  ) {
    this.stock = owner?.[key];
    if (!this.stock) throw unknownThree();
  }

  insert(): void {
    if (this.isIn) return;
    this.isIn = true;
    this.stock = this.owner[this.key];
    this.wasOwn = Object.hasOwn(this.owner, this.key);
    this.owner[this.key] = this.replacement;
  }

  /** If someone has wrapped it since, it has to stay, and must then pass every call on. */
  remove(): void {
    if (!this.isIn || this.owner[this.key] !== this.replacement) return;
    this.isIn = false;
    if (this.wasOwn) this.owner[this.key] = this.stock;
    else Reflect.deleteProperty(this.owner, this.key);
  }
}
