import { Plane, Sphere, Vector3, type Camera, type OrthographicCamera } from 'three';
import { PlacedShape, type Piece } from '../contacts/PlacedShape.js';
import { Primitive } from '../contacts/Primitive.js';
import type { BoundsCache } from '../frame/BoundsCache.js';
import { compareRenderOrder, type Item } from '../three/RenderItems.js';
import { compareItems, type CoplanarItem, type Pair } from './CoplanarItem.js';
import { DisjointSets } from './DisjointSets.js';

/** Of the items between a group's first and last, only so many are looked at, which keeps the cost linear. */
const MAX_LOOKED_AT = 32;

const placed = new PlacedShape();
const primitive = new Primitive();

/** Where items are, as seen by a camera. */
class ViewSpaceBounds {
  private readonly spheres = new Map<Item, Sphere>();
  private readonly isParallel: boolean;

  constructor(
    private readonly camera: Camera,
    private readonly bounds: BoundsCache,
  ) {
    this.isParallel = (camera as OrthographicCamera).isOrthographicCamera === true;
  }

  /** In view space, with the eye on its positive side. */
  planeOf({ drawable }: CoplanarItem, { center }: Sphere): Plane {
    // Lines hide little, so any plane through their middle will do.
    if (drawable.isLine) return new Plane(new Vector3(0, 0, 1), -center.z);
    const toView = this.camera.matrixWorldInverse.clone().multiply(drawable.world);
    const { normal, corners } = placed.set(drawable.assembly?.face as Piece, toView).read(0, primitive);
    const plane = new Plane().setFromNormalAndCoplanarPoint(normal, corners[0]);
    return (this.isParallel ? normal.z : plane.constant) < 0 ? plane.negate() : plane;
  }

  /** In view space. */
  sphereOf(item: Item): Sphere {
    let sphere = this.spheres.get(item);
    if (sphere) return sphere;
    sphere = this.bounds.of(item.object, item.geometry).box.getBoundingSphere(new Sphere());
    this.spheres.set(
      item,
      sphere.applyMatrix4(item.object.matrixWorld).applyMatrix4(this.camera.matrixWorldInverse),
    );
    return sphere;
  }

  mayCoverEachOther(a: Sphere, b: Sphere): boolean {
    const apart = (p: Vector3, q: Vector3) =>
      this.isParallel ? Math.hypot(p.x - q.x, p.y - q.y) : p.angleTo(q);
    const size = ({ center, radius }: Sphere) =>
      this.isParallel ? radius : Math.asin(radius / center.length());
    // The size of a sphere that holds the eye is NaN.
    return !(apart(a.center, b.center) > size(a) + size(b));
  }
}

/** Billboards all start in one plane, and a wrong order of blending shows far more than a fight does. */
const isSureAndFlat = ({ drawable }: CoplanarItem) =>
  drawable.topology === 'fat' ||
  (drawable.traits.positions === 'exact' && (drawable.isLine || drawable.assembly?.face != null));

/**
 * Blending goes by the order of drawing, so lines, and flat faces, that overlap in a plane and are in one list are put in the rule's order.
 * A group that is out of order is gathered just after whatever shows through it. No other item changes its place.
 */
export function orderBlended(
  list: Item[],
  pairs: readonly Pair[],
  camera: Camera,
  bounds: BoundsCache,
): void {
  const flat = pairs.filter(
    ({ earlier, later }) =>
      earlier !== later &&
      earlier.drawable.isLine === later.drawable.isLine &&
      isSureAndFlat(earlier) &&
      isSureAndFlat(later) &&
      compareRenderOrder(earlier.renderItem, later.renderItem) === 0,
  );
  if (flat.length === 0 || list.length < 2) return;
  const positions = new Map(list.map((item, i) => [item, i]));
  const positionOf = ({ renderItem: item }: CoplanarItem) => positions.get(item) as number;
  const sets = new DisjointSets<CoplanarItem>();
  const inList = flat.filter(
    ({ earlier, later }) => positions.has(earlier.renderItem) && positions.has(later.renderItem),
  );
  for (const { earlier, later } of inList) sets.join(earlier, later);
  const disordered = new Set(
    inList.flatMap(({ earlier, later }) =>
      positionOf(earlier) > positionOf(later) ? sets.rootOf(later) : [],
    ),
  );
  if (disordered.size === 0) return;

  const inView = new ViewSpaceBounds(camera, bounds);
  for (const group of sets.groups()) {
    if (!disordered.has(sets.rootOf(group[0]))) continue;
    const own = new Set(group.map(({ renderItem }) => renderItem));
    const sphere = group.reduce(
      (all, { renderItem: item }) => all.union(inView.sphereOf(item)),
      new Sphere().makeEmpty(),
    );
    const plane = inView.planeOf(group[0], sphere);
    const showsThrough = (item: Item) =>
      !own.has(item) &&
      plane.distanceToPoint(inView.sphereOf(item).center) < 0 &&
      inView.mayCoverEachOther(sphere, inView.sphereOf(item));

    const sorted = group.map(positionOf).sort((a, b) => a - b);
    const last = sorted[sorted.length - 1];
    const earliest = Math.max(sorted[0], last - MAX_LOOKED_AT - group.length);
    let after = last;
    while (after > earliest && !showsThrough(list[after])) after--;
    // Places between two whole numbers keep the group together, and all else as it was.
    group
      .sort(compareItems)
      .forEach(({ renderItem: item }, i) => positions.set(item, after + (i + 1) / (group.length + 1)));
  }
  list.sort((a, b) => (positions.get(a) as number) - (positions.get(b) as number));
}
