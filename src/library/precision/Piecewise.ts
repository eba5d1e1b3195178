import type { Curve } from './curves.js';

/** The shaders hold the knots two to a vec4, in an array of 64. */
export const MAX_SEGMENTS = 127;
/** Stands for an infinite distance in float32. */
export const FARTHEST = 1e37;
/**
 * Up to this far/near ratio, depth is worked out from the distance beyond a segment's near end. In a wider one that
 * would lose the small depths at its far end. common.glsl has the same number.
 */
export const NARROW_SEGMENT = 1.5;

/**
 * Depth that is linear in 1/z between knots, which is what a rasteriser interpolates. Standard and
 * reversed depth are one segment. Knots are float32, so that the CPU and the shaders agree on them exactly.
 */
export class Piecewise {
  /** Distance, depth, distance, depth… from near to far. */
  readonly knots = new Float32Array(2 * (MAX_SEGMENTS + 1));
  segments = 0;

  /** How many of `knots` to send to a shader, which takes whole vec4s. */
  get uploadLength(): number {
    return 4 * Math.ceil((this.segments + 1) / 2);
  }

  start(distance: number, depth: number): this {
    this.segments = -1;
    return this.to(distance, depth);
  }

  to(distance: number, depth: number): this {
    this.knots[2 * ++this.segments] = Math.min(distance, FARTHEST);
    this.knots[2 * this.segments + 1] = depth;
    return this;
  }

  distance(knot: number): number {
    return this.knots[2 * knot];
  }

  depth(knot: number): number {
    return this.knots[2 * knot + 1];
  }

  /** The segment that holds a distance; the first or last for one that is out of range. */
  find(distance: number): number {
    let low = 0;
    for (let high = this.segments; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.knots[2 * middle] <= distance) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Within a segment, depth = depth(segment) + slope × (z − distance(segment)) / z. */
  slope(segment: number): number {
    const far = this.distance(segment + 1);
    return ((this.depth(segment + 1) - this.depth(segment)) * far) / (far - this.distance(segment));
  }

  /** The depth that a segment's line gives at a distance, worked out from the end that loses no digits. */
  depthAt(segment: number, distance: number): number {
    const [near, far] = [this.distance(segment), this.distance(segment + 1)];
    return this.depth(segment + 1) - (this.slope(segment) * near * (far - distance)) / (far * distance);
  }

  copy(other: Piecewise): this {
    this.segments = other.segments;
    this.knots.set(other.knots);
    return this;
  }

  equals(other: Piecewise): boolean {
    for (let i = 0; i < 2 * this.segments + 2; i++) if (this.knots[i] !== other.knots[i]) return false;
    return this.segments === other.segments;
  }

  toCurve({ near, far }: { near: number; far: number }): Curve {
    const reversed = this.depth(0) > this.depth(this.segments);
    return {
      near,
      far,
      reversed,
      encode: (z) => this.depthAt(this.find(z), z),
      decode: (depth) => {
        let i = 0;
        while (i + 1 < this.segments && (reversed ? depth < this.depth(i + 1) : depth > this.depth(i + 1)))
          i++;
        const share = (this.depth(i + 1) - depth) / (this.depth(i + 1) - this.depth(i));
        return 1 / (share / this.distance(i) + (1 - share) / this.distance(i + 1));
      },
    };
  }
}
