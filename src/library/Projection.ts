import { Matrix4, Vector4, type Camera, type PerspectiveCamera } from 'three';
import { FARTHEST } from './precision/Piecewise.js';

/** A smaller tilt is float64 rounding from inverting the matrix. */
const MIN_TILT = 1e-14;
/** An oblique frustum opens out to infinity. What its camera is meant to see ends well within this many `far`s. */
const OBLIQUE_REACH = 4;

/** No scene comes to rely on a far plane that rounding has moved by less than this factor. */
const MIN_FAR_ROUNDING = 1.01;

const STOCK_DEPTH_TERMS = [
  'kind',
  'slope',
  'offset',
  'tiltX',
  'tiltY',
  'windowEnd',
  'windowSpan',
  'log2Top',
] as const;

const basis = new Matrix4();
const terms = new Vector4();

/** What becomes of clip z in a stock render, besides the projection. */
export interface HostDepth {
  readonly isReversed: boolean;
  readonly isLogarithmic: boolean;
  /** As given to gl.depthRange. */
  readonly range: readonly number[];
}

/** The stock depth at the far plane under a depth range, and how much less it is at the near plane. */
export const windowEndOf = (range: readonly number[], isReversed: boolean) => range[isReversed ? 0 : 1];
export const windowSpanOf = (range: readonly number[], isReversed: boolean) =>
  isReversed ? range[0] - range[1] : range[1] - range[0];

/** The side of a pixel at a distance of 1, or for an orthographic camera anywhere. `rows` is the viewport's height. */
export const pixelSizeOf = ({ projectionMatrix: { elements: e } }: Camera, rows: number) =>
  2 / (rows * Math.hypot(e[1], e[5], e[9]));

/**
 * How stock three.js gets from a distance to a depth. The camera's `near` and `far` fields may say otherwise.
 *
 * Any perspective gives clip z = w + tiltX·x + tiltY·y + slope·w + offset, where w is the distance. The tilts are 0
 * unless the near plane is oblique, as a mirror's is. An orthographic one gives clip z = 1 + slope·distance + offset.
 * A reversed matrix is described by the ordinary one with the same planes.
 */
export class Projection {
  /** `backward` is a perspective whose depth does not grow with distance, which no strategy can use. */
  kind: 'orthographic' | 'perspective' | 'backward' = 'orthographic';
  /** Whether the distance is plain view-space −z, as it is unless a transform has been folded into the matrix. */
  isAxial = true;
  tiltX = 0;
  tiltY = 0;
  slope = 0;
  offset = 0;
  /** For an oblique projection, the least and greatest distance in its frustum. `far` may be infinite. */
  near = 0;
  far = 0;
  /** How far stock three.js really draws. Float32 rounds its far plane outwards, to infinity from 3e7 times `near`. */
  stockFar = 0;
  /** For an orthographic one, the height of its view. */
  height = 0;

  /** Whether shaders get a reversed matrix, from three.js's `reversedDepthBuffer`. */
  isReversed = false;
  /** Stock depth = windowEnd + windowSpan · (clip z / w − 1) / 2. */
  windowEnd = 1;
  windowSpan = 1;
  /** Under three.js's `logarithmicDepthBuffer`, stock depth = log2(1 + distance) / log2Top instead. Otherwise 0. */
  log2Top = 0;

  get isOblique(): boolean {
    return this.tiltX !== 0 || this.tiltY !== 0;
  }

  /** Whether stock depth is what GL gives with nothing changed. */
  get isOrdinary(): boolean {
    return this.windowEnd === 1 && this.windowSpan === 1 && this.log2Top === 0;
  }

  /** The stock depth where nothing is drawn. */
  get sky(): number {
    return this.isReversed ? 0 : 1;
  }

  read(camera: Camera, { isReversed, isLogarithmic, range }: HostDepth): void {
    const e = camera.projectionMatrix.elements;
    // The z row less the w row. A reversed z runs from w to 0, so there that is −2z.
    if (isReversed && camera.reversedDepth) terms.set(e[2], e[6], e[10], e[14]).multiplyScalar(-2);
    else terms.set(e[2] - e[3], e[6] - e[7], e[10] - e[11], e[14] - e[15]);
    if (e[3] === 0 && e[7] === 0 && e[11] === 0) this.readOrthographic(e);
    else this.readPerspective(camera as PerspectiveCamera);

    const { far = this.far } = camera as Partial<PerspectiveCamera>;
    this.isReversed = isReversed;
    const isRounded = this.kind === 'perspective' && this.isAxial && !this.isOblique && !isReversed;
    const roundedFar = isRounded ? -this.offset / Math.max(-Math.fround(e[10]) - 1, 0) : 0;
    this.stockFar = roundedFar > MIN_FAR_ROUNDING * this.far ? roundedFar : this.far;
    this.log2Top = isLogarithmic && this.kind === 'perspective' ? Math.log2(1 + Math.min(far, FARTHEST)) : 0;
    // The logarithm is written to gl_FragDepth, which takes no notice of the range.
    this.windowEnd = this.log2Top ? 1 : windowEndOf(range, isReversed);
    this.windowSpan = this.log2Top ? 1 : windowSpanOf(range, isReversed);
  }

  copy(other: Projection): void {
    Object.assign(this, other);
  }

  /** Whether a distance gets the same stock depth under both. */
  matches(other: Projection): boolean {
    return STOCK_DEPTH_TERMS.every((key) => this[key] === other[key]);
  }

  /** Whether a gl.depthRange gives other stock depths than the one that was read. A callback may set one to keep a gizmo in front. */
  isChangedBy(range: readonly number[]): boolean {
    const { kind, isReversed, log2Top, windowEnd, windowSpan } = this;
    if (kind !== 'perspective' || log2Top > 0) return false;
    return windowEndOf(range, isReversed) !== windowEnd || windowSpanOf(range, isReversed) !== windowSpan;
  }

  private readOrthographic(e: number[]): void {
    this.kind = 'orthographic';
    this.isAxial = terms.x === 0 && terms.y === 0 && e[15] === 1;
    this.tiltX = this.tiltY = 0;
    this.slope = -terms.z;
    this.offset = terms.w;
    this.near = -(2 + this.offset) / this.slope;
    this.far = -this.offset / this.slope;
    this.height = 2 / Math.hypot(e[1], e[5]);
  }

  private readPerspective({ projectionMatrix: { elements: e }, near, far }: PerspectiveCamera): void {
    this.isAxial = e[3] === 0 && e[7] === 0 && e[11] === -1 && e[15] === 0;
    // Writes those terms as a sum of the matrix's x, y and w rows and a constant.
    basis
      .set(e[0], e[1], e[3], 0, e[4], e[5], e[7], 0, e[8], e[9], e[11], 0, e[12], e[13], e[15], 1)
      .invert();
    terms.applyMatrix4(basis);
    const isTilted = Math.abs(terms.x) + Math.abs(terms.y) > MIN_TILT;
    this.tiltX = isTilted ? terms.x : 0;
    this.tiltY = isTilted ? terms.y : 0;
    this.slope = terms.z;
    this.offset = terms.w;
    const tilt = Math.abs(this.tiltX) + Math.abs(this.tiltY);
    this.near = -this.offset / (2 + this.slope + tilt);
    this.far = -this.offset / Math.max(this.slope - tilt, 0);

    // The matrix loses `far` once that is 1e16 times `near`. Where the fields agree with it to rounding, they are used.
    const slopeOfFields = (2 * near) / (far - near);
    if (!isTilted && Math.abs(near / this.near - 1) < 1e-9 && Math.abs(slopeOfFields - this.slope) < 1e-15) {
      this.near = near;
      this.far = far;
      this.slope = slopeOfFields;
    }
    if (isTilted && far > this.near) this.far = Math.min(this.far, OBLIQUE_REACH * far);
    this.kind = this.offset < 0 && this.near > 0 && this.far > this.near ? 'perspective' : 'backward';
  }
}
