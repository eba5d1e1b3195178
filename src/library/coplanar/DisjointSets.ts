import { getOrAdd } from '../../common/getOrAdd.js';

/** Union-find: things are joined in pairs, which sorts them into groups. */
export class DisjointSets<T> {
  private readonly parents = new Map<T, T>();

  join(a: T, b: T): void {
    const root = this.rootOf(a);
    this.parents.set(root, root).set(this.rootOf(b), root);
  }

  /** The same for all of one group. */
  rootOf(item: T): T {
    const { parents } = this;
    for (let parent = parents.get(item) ?? item; parent !== item; parent = parents.get(item) as T) {
      // Halving the way keeps it short.
      const grandparent = parents.get(parent) as T;
      parents.set(item, grandparent);
      item = grandparent;
    }
    return item;
  }

  groups(): T[][] {
    const groups = new Map<T, T[]>();
    for (const item of this.parents.keys()) getOrAdd(groups, this.rootOf(item), () => []).push(item);
    return [...groups.values()];
  }
}
