import { Plane, Vector3, type Object3D } from 'three';
import type { BoundsCache } from '../frame/BoundsCache.js';
import { compareRenderOrder, startOf, type Item, type RenderItems } from '../three/RenderItems.js';
import { lineKindOf } from './lines.js';

/** A few roundings of float32, as a share of an object's size and of a plane's distance from the origin. */
const ROUNDING = 1e-6;

type Compare = (a: Item, b: Item) => number;

/** Puts what three.js has sorted into an order that does not depend on the camera, wherever the order decides what shows. */
export function sortStably(items: RenderItems, scene: Object3D, bounds: BoundsCache): void {
  const ranks = new Map<Object3D, number>();
  scene.traverseVisible((object) => ranks.set(object, ranks.size));
  const byScene: Compare = (a, b) =>
    compareRenderOrder(a, b) ||
    (ranks.get(a.object) as number) - (ranks.get(b.object) as number) ||
    startOf(a) - startOf(b);
  // The scene's background is no part of it, and stays first. Lines come last, when the faces under them are known.
  const stageOf = (item: Item) => {
    const material = items.materialOf(item);
    return !ranks.has(item.object) ? 0 : material.depthTest && lineKindOf(item.object, material) ? 2 : 1;
  };

  const { opaque, blended } = items;
  const stages: Item[][] = [[], [], []];
  for (const item of opaque) stages[stageOf(item)].push(item);
  stages[1].sort(byScene);
  stages[2].sort(byScene);
  stages.flat().forEach((item, i) => (opaque[i] = item));
  for (const list of blended) sortWithinPlanes(list, byScene, bounds);
}

/** Blended things must stay back to front. Flat ones in one plane change places among themselves. */
function sortWithinPlanes(list: Item[], compare: Compare, bounds: BoundsCache): void {
  const flats = list.flatMap((item, place) => {
    const plane = planeOf(item, bounds);
    return plane ? { item, place, plane, reach: Math.abs(plane.constant) } : [];
  });
  flats.sort((a, b) => a.reach - b.reach);
  const taken = new Set<object>();
  flats.forEach((first, start) => {
    if (taken.has(first)) return;
    const tolerance = ROUNDING * (1 + first.reach);
    const same = [];
    for (let i = start; i < flats.length && flats[i].reach - first.reach <= tolerance; i++)
      if (!taken.has(flats[i]) && isSamePlane(first.plane, flats[i].plane, tolerance)) same.push(flats[i]);
    const places = same.map(({ place }) => place).sort((a, b) => a - b);
    same.sort((a, b) => compare(a.item, b.item));
    same.forEach((flat, i) => (taken.add(flat), (list[places[i]] = flat.item)));
  });
}

function isSamePlane(a: Plane, b: Plane, tolerance: number): boolean {
  const cosine = a.normal.dot(b.normal);
  return (
    Math.abs(cosine) > 1 - ROUNDING && Math.abs(a.constant - Math.sign(cosine) * b.constant) <= tolerance
  );
}

/** In the world, for a mesh whose bounds are flat along one of its own axes. */
function planeOf({ object, geometry }: Item, bounds: BoundsCache): Plane | null {
  if (!('isMesh' in object)) return null;
  const { box } = bounds.of(object, geometry);
  const size = box.getSize(new Vector3()).toArray();
  const axis = size.indexOf(Math.min(...size));
  if (box.isEmpty() || size[axis] > ROUNDING * Math.max(...size)) return null;
  return new Plane(new Vector3().setComponent(axis, 1), -box.min.getComponent(axis)).applyMatrix4(
    object.matrixWorld,
  );
}
