interface Copyable<T> {
  clone(): T;
  copy(from: T): unknown;
}

/** A vector, a matrix, a colour or the like, which is changed in place. A texture has these methods too, but is a thing and not a value. */
const isValue = (value: unknown): value is Copyable<unknown> =>
  value instanceof Object && 'clone' in value && 'copy' in value && 'equals' in value;

/** Some properties of some objects, as they once were. */
export class Snapshot {
  private readonly entries: { owner: Record<string, unknown>; key: string; value: unknown; copy: unknown }[] =
    [];

  /** Those that an owner lacks are passed over. */
  add(owner: object | null | undefined, ...keys: string[]): this {
    for (const key of keys) {
      const value = (owner as Record<string, unknown> | null | undefined)?.[key];
      if (value !== undefined)
        this.entries.push({
          owner: owner as Record<string, unknown>,
          key,
          value,
          copy: isValue(value) && value.clone(),
        });
    }
    return this;
  }

  /** Puts them back. Returns a snapshot of what they were until then. */
  restore(): Snapshot {
    const before = new Snapshot();
    for (const { owner, key } of this.entries) before.add(owner, key);
    for (const { owner, key, value, copy } of this.entries) {
      // Some, such as `position`, cannot be assigned to.
      if (owner[key] !== value) owner[key] = value;
      if (copy) (value as Copyable<unknown>).copy(copy);
    }
    return before;
  }
}
