import { Plane, Sphere, Vector3, type Camera, type OrthographicCamera } from 'three';
import { PlacedShape, type Piece } from '../contacts/PlacedShape.js';
import { Primitive } from '../contacts/Primitive.js';
import type { BoundsCache } from '../frame/BoundsCache.js';
import { compareRenderOrder, type Item } from '../three/RenderItems.js';
import { compareMembers, type Member, type Pair } from './Member.js';
import { Unions } from './Unions.js';

/** Of the items between a group's first and last, only so many are looked at, which keeps the cost linear. */
const MOST_LOOKED_AT = 32;

const placed = new PlacedShape();
const primitive = new Primitive();

/** Where items are, as seen by a camera. */
class Sight {
  private readonly balls = new Map<Item, Sphere>();
  private readonly isParallel: boolean;

  constructor(
    private readonly camera: Camera,
    private readonly bounds: BoundsCache,
  ) {
    this.isParallel = (camera as OrthographicCamera).isOrthographicCamera === true;
  }

  /** In view space, with the eye on its positive side. */
  planeOf({ body }: Member, { center }: Sphere): Plane {
    // Lines hide little, so any plane through their middle will do.
    if (body.isLine) return new Plane(new Vector3(0, 0, 1), -center.z);
    const toView = this.camera.matrixWorldInverse.clone().multiply(body.world);
    const { normal, corners } = placed.set(body.assembly?.face as Piece, toView).read(0, primitive);
    const plane = new Plane().setFromNormalAndCoplanarPoint(normal, corners[0]);
    return (this.isParallel ? normal.z : plane.constant) < 0 ? plane.negate() : plane;
  }

  /** In view space. */
  ballOf(item: Item): Sphere {
    let ball = this.balls.get(item);
    if (ball) return ball;
    ball = this.bounds.of(item.object, item.geometry).box.getBoundingSphere(new Sphere());
    this.balls.set(
      item,
      ball.applyMatrix4(item.object.matrixWorld).applyMatrix4(this.camera.matrixWorldInverse),
    );
    return ball;
  }

  mayCoverEachOther(a: Sphere, b: Sphere): boolean {
    const apart = (p: Vector3, q: Vector3) =>
      this.isParallel ? Math.hypot(p.x - q.x, p.y - q.y) : p.angleTo(q);
    const size = ({ center, radius }: Sphere) =>
      this.isParallel ? radius : Math.asin(radius / center.length());
    // The size of a ball that holds the eye is NaN.
    return !(apart(a.center, b.center) > size(a) + size(b));
  }
}

/** Billboards all start in one plane, and a wrong order of blending shows far more than a fight does. */
const isSureAndFlat = ({ body }: Member) =>
  body.topology === 'fat' || (body.look.placing === 'exact' && (body.isLine || body.assembly?.face != null));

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
      earlier.body.isLine === later.body.isLine &&
      isSureAndFlat(earlier) &&
      isSureAndFlat(later) &&
      compareRenderOrder(earlier.item, later.item) === 0,
  );
  if (flat.length === 0 || list.length < 2) return;
  const places = new Map(list.map((item, i) => [item, i]));
  const placeOf = ({ item }: Member) => places.get(item) as number;
  const unions = new Unions<Member>();
  const inList = flat.filter(({ earlier, later }) => places.has(earlier.item) && places.has(later.item));
  for (const { earlier, later } of inList) unions.join(earlier, later);
  const disordered = new Set(
    inList.flatMap(({ earlier, later }) => (placeOf(earlier) > placeOf(later) ? unions.rootOf(later) : [])),
  );
  if (disordered.size === 0) return;

  const sight = new Sight(camera, bounds);
  for (const group of unions.groups()) {
    if (!disordered.has(unions.rootOf(group[0]))) continue;
    const own = new Set(group.map(({ item }) => item));
    const ball = group.reduce((all, { item }) => all.union(sight.ballOf(item)), new Sphere().makeEmpty());
    const plane = sight.planeOf(group[0], ball);
    const showsThrough = (item: Item) =>
      !own.has(item) &&
      plane.distanceToPoint(sight.ballOf(item).center) < 0 &&
      sight.mayCoverEachOther(ball, sight.ballOf(item));

    const sorted = group.map(placeOf).sort((a, b) => a - b);
    const last = sorted[sorted.length - 1];
    const earliest = Math.max(sorted[0], last - MOST_LOOKED_AT - group.length);
    let after = last;
    while (after > earliest && !showsThrough(list[after])) after--;
    // Places between two whole numbers keep the group together, and all else as it was.
    group
      .sort(compareMembers)
      .forEach(({ item }, i) => places.set(item, after + (i + 1) / (group.length + 1)));
  }
  list.sort((a, b) => (places.get(a) as number) - (places.get(b) as number));
}
