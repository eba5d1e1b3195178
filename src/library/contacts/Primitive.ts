import { Vector3 } from 'three';
import { clamp } from '../../common/maths.js';

const [u, v, w, across] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()];

/** A triangle, in float64. A segment has its last corner twice, and a point its only one three times. */
export class Primitive {
  readonly corners = [new Vector3(), new Vector3(), new Vector3()];
  /** By the winding. 0 if there is no area. */
  readonly normal = new Vector3();
  doubleArea = 0;
  longestEdge = 0;

  /** To be called when the corners have been set. */
  measure(): this {
    const { corners, normal } = this;
    u.subVectors(corners[1], corners[0]);
    v.subVectors(corners[2], corners[0]);
    this.doubleArea = normal.crossVectors(u, v).length();
    if (this.doubleArea > 0) normal.divideScalar(this.doubleArea);
    this.longestEdge = Math.sqrt(Math.max(u.lengthSq(), v.lengthSq(), u.distanceToSquared(v)));
    return this;
  }

  heightOf(point: Vector3): number {
    return u.subVectors(point, this.corners[0]).dot(this.normal);
  }

  /**
   * Whether another lies in this triangle's plane, to within `gap`. The triangle's own corners may be off by
   * `error`, which makes its plane less sure the further out it is followed.
   */
  isCoplanarWith(other: Primitive, error: number, gap: number): boolean {
    const { corners, normal, doubleArea } = this;
    for (const point of other.corners) {
      const beyond = Math.abs(this.heightOf(point)) - gap;
      if (beyond <= error) continue;
      let weights = 0;
      for (let i = 0; i < 3; i++) {
        u.subVectors(corners[i], point).cross(v.subVectors(corners[(i + 1) % 3], point));
        weights += Math.abs(u.dot(normal));
      }
      if (!(beyond * doubleArea <= weights * error)) return false;
    }
    return true;
  }

  /** Whether another in this triangle's plane reaches further than `depth` into it. Below 0, coming that near is enough. */
  overlaps(other: Primitive, depth: number): boolean {
    return !(
      hasSeparatingAxis(this, other, this.normal, depth) || hasSeparatingAxis(other, this, this.normal, depth)
    );
  }

  /** For segments and points. */
  distanceTo(other: Primitive): number {
    const [start, otherStart] = [this.corners[0], other.corners[0]];
    u.subVectors(this.corners[1], start);
    v.subVectors(other.corners[1], otherStart);
    w.subVectors(start, otherStart);
    const [uu, uv, vv, uw, vw] = [u.dot(u), u.dot(v), v.dot(v), u.dot(w), v.dot(w)];
    const share = (part: number, whole: number) => (whole > 0 ? clamp(part / whole, 0, 1) : 0);
    // The nearest point of the two lines, and then of each segment to the other's.
    const alongOther = share(vw + uv * share(uv * vw - vv * uw, uu * vv - uv * uv), vv);
    const along = share(uv * alongOther - uw, uu);
    return w.addScaledVector(u, along).addScaledVector(v, -alongOther).length();
  }
}

/** Whether, across some edge of `a`, the two have no more than `depth` in common. */
function hasSeparatingAxis(a: Primitive, b: Primitive, normal: Vector3, depth: number): boolean {
  for (let i = 0; i < 3; i++) {
    const start = a.corners[i];
    const length = across
      .subVectors(a.corners[(i + 1) % 3], start)
      .cross(normal)
      .length();
    if (length === 0) continue;
    const base = across.dot(start);
    const opposite = across.dot(a.corners[(i + 2) % 3]) - base;
    const first = across.dot(b.corners[0]) - base;
    const second = across.dot(b.corners[1]) - base;
    const third = across.dot(b.corners[2]) - base;
    const fromAbove = Math.max(opposite, 0) - Math.min(first, second, third);
    const fromBelow = Math.max(first, second, third) - Math.min(opposite, 0);
    if (Math.min(fromAbove, fromBelow) <= depth * length) return true;
  }
  return false;
}
