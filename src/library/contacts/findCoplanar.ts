import { Matrix4, type Material, type Mesh } from 'three';
import type { Item } from '../three/RenderItems.js';
import { ContactSearch } from './ContactSearch.js';
import { readTraits, type MaterialTraits } from './MaterialTraits.js';
import { TrackedDrawable } from './TrackedDrawable.js';

/**
 * Searches some meshes once for what `coplanar: 'last'` would order: how many pairs of faces overlap in a plane, and
 * the meshes that have them. Each mesh has one material, and an up-to-date `matrixWorld`.
 */
export function findCoplanar(meshes: readonly Mesh[]): { pairs: number; meshes: Mesh[] } {
  const now = 1;
  const space = { fromWorld: new Matrix4(), version: 0 };
  // Boxes are kept in float32, so the origin is put among them.
  if (meshes.length > 0) space.fromWorld.copyPosition(meshes[0].matrixWorld).invert();
  const drawables = meshes.map((object) => {
    const { geometry } = object;
    const traits = {} as MaterialTraits;
    readTraits(object, geometry, object.material as Material, traits);
    const drawable = new TrackedDrawable(object, null, 'triangles', traits);
    drawable.enterView({ object, geometry } as Partial<Item> as Item, now);
    drawable.followObject(space, now);
    return drawable;
  });
  const search = new ContactSearch();
  search.renew(drawables, new Set(drawables), now, () => {});
  const contacts = [...search.contacts].filter(({ a, b }) => !a.isLine && !b.isLine);
  return {
    pairs: contacts.reduce((sum, { pairs }) => sum + pairs.length / 2, 0),
    meshes: [...new Set(contacts.flatMap(({ a, b }) => [a.object, b.object] as Mesh[]))],
  };
}
