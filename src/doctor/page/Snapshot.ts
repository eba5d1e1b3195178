interface Copyable<T> {
  clone(): T;
  copy(from: T): unknown;
}

/** A vector, a matrix, a colour or the like, which is changed in place. A texture has these methods too, but is a thing and not a value. */
const isValue = (value: unknown): value is Copyable<unknown> =>
  value instanceof Object && 'clone' in value && 'copy' in value && 'equals' in value;

type Owner = Record<string, unknown>;

function hasAccessor(owner: object | null, key: string): boolean {
  const descriptor = owner && Object.getOwnPropertyDescriptor(owner, key);
  return descriptor
    ? 'get' in descriptor
    : owner !== null && hasAccessor(Object.getPrototypeOf(owner) as object | null, key);
}

/** Outlined text has a `material` that reads as a list and is written as one material. What is read must not be written back. */
const isComputedMaterial = (owner: object, key: string) => key === 'material' && hasAccessor(owner, key);

/** Some properties of some objects, as they once were. All that the doctor changes in a page is put back by one of these. */
export class Snapshot {
  /** The accessors that `set` has covered with plain properties. An inherited one has no descriptor. */
  private readonly covered: { owner: object; key: string; descriptor?: PropertyDescriptor }[] = [];
  private readonly entries: { owner: Owner; key: string; value: unknown; copy: unknown }[] = [];

  /** Saves some properties. Those that an owner lacks are passed over. */
  add(owner: object | null | undefined, ...keys: string[]): this {
    for (const key of keys)
      if ((owner as Owner | null)?.[key] !== undefined && !isComputedMaterial(owner as object, key))
        this.save(owner as Owner, key);
    return this;
  }

  /** Saves some properties, and gives them new values. */
  set<T extends object>(owner: T, values: Partial<T>): this {
    for (const key of Object.keys(values)) {
      if (isComputedMaterial(owner, key)) {
        this.covered.push({ owner, key, descriptor: Object.getOwnPropertyDescriptor(owner, key) });
        Object.defineProperty(owner, key, { value: undefined, writable: true, configurable: true });
      } else this.save(owner as Owner, key);
    }
    Object.assign(owner, values);
    return this;
  }

  /** Puts all back, the last saved first. Returns a snapshot of what they were until then. */
  restore(): Snapshot {
    const before = new Snapshot();
    for (const { owner, key } of this.entries) before.add(owner, key);
    for (const { owner, key, value, copy } of this.entries.toReversed()) {
      // Some, such as `position`, cannot be assigned to.
      if (owner[key] !== value) owner[key] = value;
      if (copy) (value as Copyable<unknown>).copy(copy);
    }
    for (const { owner, key, descriptor } of this.covered.toReversed()) {
      if (descriptor) Object.defineProperty(owner, key, descriptor);
      else Reflect.deleteProperty(owner, key);
    }
    return before;
  }

  private save(owner: Owner, key: string): void {
    const value = owner[key];
    this.entries.push({ owner, key, value, copy: isValue(value) && value.clone() });
  }
}

/** What takes a change back: a Snapshot, or something that does more besides. */
export interface Undo {
  restore(): unknown;
}
