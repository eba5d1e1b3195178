import { Box3, InstancedMesh, Matrix4, Vector3 } from 'three';
import { EQUATOR_RADIUS, placeOf, POLE_RADIUS } from '../world/ellipsoid.js';
import { eachPlacement } from './eachPlacement.js';
import type { ModelPrimitive } from './bake.js';

/** Beyond this many vertices, the instances of a drawable count by their boxes. */
const MAX_INSTANCED = 2e5;

/** Points evenly spread through a box, `side` along each edge: 2 gives its corners. */
export const latticeOf = ({ min, max }: Box3, side = 2) =>
  Array.from({ length: side ** 3 }, (_, i) =>
    new Vector3(i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2))
      .divideScalar(side - 1)
      .multiply(max.clone().sub(min))
      .add(min),
  );

const DIRECTIONS = latticeOf(new Box3(new Vector3(-1, -1, -1), new Vector3(1, 1, 1)), 3).filter(
  (each) => each.length() > 0,
);

/** The room that some Earth-centred points take up: their outline in other axes, and their least and greatest height. */
export class PointBounds {
  /** In those axes, the point that reaches furthest in each of 26 directions. */
  readonly outline: Vector3[] = [];
  private readonly reaches = DIRECTIONS.map(() => -Infinity);
  private readonly lowest = { point: new Vector3(), rank: Infinity };
  private readonly highest = { point: new Vector3(), rank: -Infinity };
  private readonly local = new Vector3();

  constructor(private readonly toAxes = new Matrix4()) {}

  get floor(): number {
    return this.outline.length === 0 ? Infinity : placeOf(this.lowest.point).altitude;
  }

  get top(): number {
    return this.outline.length === 0 ? -Infinity : placeOf(this.highest.point).altitude;
  }

  addPoint(point: Vector3): void {
    // On the Earth stretched into a sphere the radius orders heights, at a fraction of the cost of the true ones.
    const rank = point.x ** 2 + point.y ** 2 + ((point.z * EQUATOR_RADIUS) / POLE_RADIUS) ** 2;
    if (!Number.isFinite(rank)) return;
    if (rank < this.lowest.rank) Object.assign(this.lowest, { rank }).point.copy(point);
    if (rank > this.highest.rank) Object.assign(this.highest, { rank }).point.copy(point);
    const local = this.local.copy(point).applyMatrix4(this.toAxes);
    for (let i = 0; i < DIRECTIONS.length; i++) {
      const reach = local.dot(DIRECTIONS[i]);
      if (reach <= this.reaches[i]) continue;
      this.reaches[i] = reach;
      (this.outline[i] ??= new Vector3()).copy(local);
    }
  }

  addDrawables(drawables: readonly ModelPrimitive[], toEarth = new Matrix4()): this {
    const point = new Vector3();
    for (const drawable of drawables) {
      const { attributes, boundingBox } = drawable.geometry;
      const { position } = attributes;
      const isCrowd = drawable instanceof InstancedMesh && drawable.count * position.count > MAX_INSTANCED;
      const corners = isCrowd ? latticeOf(boundingBox as Box3) : null;
      eachPlacement(drawable, (matrix) => {
        matrix.premultiply(toEarth);
        for (let i = 0; i < (corners?.length ?? position.count); i++)
          this.addPoint(
            (corners ? point.copy(corners[i]) : point.fromBufferAttribute(position, i)).applyMatrix4(matrix),
          );
      });
    }
    return this;
  }
}
