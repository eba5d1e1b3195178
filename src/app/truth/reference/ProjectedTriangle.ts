import { PlacedMesh, type TruthScene } from './TruthScene.js';
import type { TruthObject } from '../types.js';

/** A few roundings of float32, as a share of the terms that a vertex shader adds up. */
const FLOAT32_ARITHMETIC = 2 ** -22;
/** Float64 loses this share of a distance, and these metres of an Earth-centred position. */
const FLOAT64_SHARE = 2e-15;
const FLOAT64_METRES = 4e-9;
/** Small faces tilt when their corners are rounded, so coplanar ones need only be within about 2°. */
const PARALLEL = 1 - 6e-4;

/**
 * One triangle as the eye sees it, in float64. Points are pixels from the middle of the picture.
 * Depth is handled as 1 / distance, which is linear across the picture.
 */
export class ProjectedTriangle {
  id = 0;
  object!: TruthObject;
  /** That of the surface which it is part of. */
  name = '';
  /** X, Y and W of each corner: see PlacedMesh. */
  readonly corners = new Float64Array(9);
  /* The inverse distance is slopeX·x + slopeY·y + middle, and lies between `least` and `most` on the triangle. */
  slopeX = 0;
  slopeY = 0;
  middle = 0;
  least = 0;
  most = 0;
  /** The share by which the rounding of stored coordinates may have changed its inverse distance. */
  roundingShare = 0;
  isSeeThrough = false;
  isAnticlockwise = true;
  /** Whether it is seen from a side that is drawn. */
  isFacing = true;
  private readonly owner = new PlacedMesh();
  /** How far float32 may move a corner across the picture, in pixels at a distance of 1 m. */
  private cornerError = 0;

  constructor(private readonly scene: TruthScene) {}

  set(id: number, placement?: PlacedMesh): this {
    if (id === this.id) return this;
    const { corners: c, scene } = this;
    const { rows: m, geometry, object, firstId } = placement ?? scene.placeOwner(id, this.owner);
    const { position, index, labels } = geometry;
    const reach = Math.max(scene.view.width, scene.view.height) / 2;
    let terms = 0;
    for (let i = 0; i < 3; i++) {
      const at = 3 * index[3 * (id - firstId) + i];
      for (let row = 0; row < 3; row++) {
        const x = m[4 * row] * position[at];
        const y = m[4 * row + 1] * position[at + 1];
        const z = m[4 * row + 2] * position[at + 2];
        c[3 * i + row] = x + y + z + m[4 * row + 3];
        const sum = Math.abs(x) + Math.abs(y) + Math.abs(z) + Math.abs(m[4 * row + 3]);
        terms = Math.max(terms, row === 2 ? sum * reach : sum);
      }
    }
    this.id = id;
    this.name = labels ? labels.names[labels.ofTriangle[id - firstId]] : object.name;
    this.object = object;
    this.isSeeThrough = object.isSeeThrough === true;
    this.cornerError = FLOAT32_ARITHMETIC * terms;

    const nx = (c[4] - c[1]) * (c[8] - c[2]) - (c[5] - c[2]) * (c[7] - c[1]);
    const ny = (c[5] - c[2]) * (c[6] - c[0]) - (c[3] - c[0]) * (c[8] - c[2]);
    const nw = (c[3] - c[0]) * (c[7] - c[1]) - (c[4] - c[1]) * (c[6] - c[0]);
    // A triangle seen exactly edge on has no plane to speak of; its corners still bound it.
    const offset = nx * c[0] + ny * c[1] + nw * c[2] || Infinity;
    this.isAnticlockwise = offset > 0;
    this.isFacing = offset * object.winding >= 0 || object.winding === 0;
    const a = (this.slopeX = nx / offset);
    const b = (this.slopeY = ny / offset);
    const w = (this.middle = nw / offset);
    const closest = Math.min(c[2], c[5], c[8]);
    const farthest = Math.max(c[2], c[5], c[8]);
    this.least = 1 / farthest;
    this.most = closest > 0 ? 1 / closest : Infinity;

    const { vertexError } = object;
    let share =
      (vertexError[3] + FLOAT64_METRES + FLOAT64_SHARE * farthest) * Math.sqrt(this.normalDot(this));
    for (let k = 0; k < 3; k++) share += vertexError[k] * Math.abs(a * m[k] + b * m[4 + k] + w * m[8 + k]);
    this.roundingShare = share;
    return this;
  }

  /** Metres along its normal by which a file's large offset may have moved it. */
  get storedRounding(): number {
    return this.object.hadOffset ? this.roundingShare / Math.sqrt(this.normalDot(this)) : 0;
  }

  /** Snapping can put a pixel just off the true triangle, where a steep plane would mislead; hence the limits. */
  inverseDistance(x: number, y: number): number {
    return Math.min(Math.max(this.plane(x, y), this.least), this.most);
  }

  isCoplanarWith(other: ProjectedTriangle, x: number, y: number): boolean {
    const own = this.plane(x, y);
    return (
      Math.abs(own - other.plane(x, y)) < own * (this.roundingShare + other.roundingShare) &&
      this.normalDot(other) ** 2 > PARALLEL ** 2 * this.normalDot(this) * other.normalDot(other)
    );
  }

  isLaterThan(other: ProjectedTriangle): boolean {
    return ((this.object.renderOrder ?? 0) - (other.object.renderOrder ?? 0) || this.id - other.id) > 0;
  }

  /** The weights of its corners at a point, which may lie outside it. Null beyond its horizon. */
  weightsAt(x: number, y: number): number[] | null {
    if (!(this.plane(x, y) > 0)) return null;
    const c = this.corners;
    const across = (i: number) => c[i % 9] - x * c[(i % 9) + 2];
    const up = (i: number) => c[(i % 9) + 1] - y * c[(i % 9) + 2];
    const areas = [0, 3, 6].map((i) => across(i + 3) * up(i + 6) - up(i + 3) * across(i + 6));
    const whole = areas[0] + areas[1] + areas[2];
    return areas.map((area) => area / whole);
  }

  /** Metres along this one's normal, to where the ray through a point meets the other. */
  gapTo(other: ProjectedTriangle, x: number, y: number): number {
    return Math.abs(this.plane(x, y) / other.inverseDistance(x, y) - 1) / Math.sqrt(this.normalDot(this));
  }

  /** Pixels from a point to the nearest edge, negative outside. It holds for corners behind the eye too. */
  inset(x: number, y: number): number {
    const c = this.corners;
    let least = Infinity;
    for (let i = 0; i < 9; i += 3) {
      const j = (i + 3) % 9;
      const k = (i + 6) % 9;
      const dx = c[j] - c[i];
      const dy = c[j + 1] - c[i + 1];
      const dw = c[j + 2] - c[i + 2];
      const a = c[i + 1] * dw - c[i + 2] * dy;
      const b = c[i + 2] * dx - c[i] * dw;
      const w = c[i] * dy - c[i + 1] * dx;
      const inward = a * (c[k] - c[i]) + b * (c[k + 1] - c[i + 1]) + w * (c[k + 2] - c[i + 2]);
      const distance = (a * x + b * y + w) / Math.sqrt(a * a + b * b);
      least = Math.min(least, inward < 0 ? -distance : distance);
    }
    return least;
  }

  /**
   * Whether the rasteriser may have drawn an edge on the other side of a point. Snapping moves an edge
   * by up to 0.71 of the grid, and clipping snaps it a second time.
   */
  isNearEdge(x: number, y: number): boolean {
    return !(this.inset(x, y) > 1.5 * this.scene.grid + this.cornerError * this.inverseDistance(x, y));
  }

  /** Whether the two meet at a corner, and the point lies where one gives way to the other. */
  joins(other: ProjectedTriangle, x: number, y: number): boolean {
    if (!this.isNearEdge(x, y) || !other.isNearEdge(x, y)) return false;
    const { corners: a, scene } = this;
    const b = other.corners;
    for (let i = 0; i < 9; i += 3) {
      for (let j = 0; j < 9; j += 3) {
        const across = Math.abs(a[i] - b[j]) + Math.abs(a[i + 1] - b[j + 1]);
        const along = Math.abs(a[i + 2] - b[j + 2]) * scene.focalY;
        if (across + along <= this.cornerError + other.cornerError) return true;
      }
    }
    return false;
  }

  /** The greatest (`side` 1) or least (−1) inverse distance that a perfect depth buffer could be handed here. */
  rasterised(x: number, y: number, side: number): number {
    const { corners: c, scene, slopeX, slopeY } = this;
    const { grid, view } = scene;
    const steepness = Math.abs(slopeX) + Math.abs(slopeY);
    const exact = this.plane(x, y);
    const blurred = exact + side * steepness * this.cornerError * this.inverseDistance(x, y);
    let source = view.snapping.depthInside;
    for (let i = 0; i < 9; i += 3) {
      if (2 * Math.abs(c[i]) > view.width * c[i + 2] || 2 * Math.abs(c[i + 1]) > view.height * c[i + 2])
        source = view.snapping.depthClipped;
    }
    if (source === 'exact') return blurred;
    const bound = blurred + (side * steepness * grid) / 2;
    if (source === 'unknown' || this.most === Infinity) return bound;

    // Each corner carries its depth to its snapped place, and passes the error on by its weight.
    let sum = 0;
    let area = 0;
    for (let i = 0; i < 9; i += 3) {
      const j = (i + 3) % 9;
      const k = (i + 6) % 9;
      const weight =
        (scene.snap(c[j] / c[j + 2]) - x) * (scene.snap(c[k + 1] / c[k + 2]) - y) -
        (scene.snap(c[j + 1] / c[j + 2]) - y) * (scene.snap(c[k] / c[k + 2]) - x);
      const slack = this.cornerError / c[i + 2];
      area += weight;
      sum +=
        weight *
        (this.snapError(c[i] / c[i + 2], slopeX, slack, side) +
          this.snapError(c[i + 1] / c[i + 2], slopeY, slack, side));
    }
    return area === 0 ? bound : blurred + sum / area;
  }

  /** Within `slack` of halfway between two grid lines a coordinate may snap to either. */
  private snapError(coordinate: number, slope: number, slack: number, side: number): number {
    const { scene } = this;
    const pushed = coordinate - Math.sign(slope) * side * Math.min(slack, scene.grid);
    return slope * (coordinate - scene.snap(pushed));
  }

  private plane(x: number, y: number): number {
    return this.slopeX * x + this.slopeY * y + this.middle;
  }

  /** The dot product of two planes' normals, each as long as 1 / the plane's distance from the eye. */
  private normalDot(other: ProjectedTriangle): number {
    const { focalX, focalY } = this.scene;
    return (
      this.slopeX * other.slopeX * focalX * focalX +
      this.slopeY * other.slopeY * focalY * focalY +
      this.middle * other.middle
    );
  }
}
