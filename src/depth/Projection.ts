import { Matrix4, Vector4, type Camera, type PerspectiveCamera } from 'three';

/** A smaller tilt is float64 rounding from inverting the matrix. */
const LEAST_TILT = 1e-14;
/** An oblique frustum opens out to infinity. What its camera is meant to see ends well within this many `far`s. */
const OBLIQUE_REACH = 4;

const basis = new Matrix4();
const terms = new Vector4();

/**
 * What a projection matrix does to depth; the camera's `near` and `far` fields may say otherwise.
 * Any perspective gives clip z = w + tiltX·x + tiltY·y + slope·w + offset, where w is the distance.
 * The tilts are 0 unless the near plane is oblique, as a mirror's is.
 */
export class Projection {
  /** `backward` is a perspective whose depth does not grow with distance, which no strategy can use. */
  kind: 'orthographic' | 'perspective' | 'backward' = 'orthographic';
  /** Whether w is plain view-space −z, as it is unless a transform has been folded into the matrix. */
  isAxial = true;
  tiltX = 0;
  tiltY = 0;
  slope = 0;
  offset = 0;
  /** For an oblique projection, the least and greatest distance in its frustum. `far` may be infinite. */
  near = 0;
  far = 0;

  get isOblique(): boolean {
    return this.tiltX !== 0 || this.tiltY !== 0;
  }

  read(camera: Camera): void {
    const e = camera.projectionMatrix.elements;
    if (e[3] === 0 && e[7] === 0 && e[11] === 0) this.readOrthographic(e);
    else this.readPerspective(camera as PerspectiveCamera);
  }

  copy(other: Projection): void {
    Object.assign(this, other);
  }

  /** Whether a distance gets the same stock depth under both. */
  matches(other: Projection): boolean {
    return (
      this.kind === 'perspective' &&
      this.slope === other.slope &&
      this.offset === other.offset &&
      this.tiltX === other.tiltX &&
      this.tiltY === other.tiltY
    );
  }

  private readOrthographic(e: number[]): void {
    this.kind = 'orthographic';
    this.isAxial = false;
    this.tiltX = this.tiltY = this.slope = this.offset = 0;
    this.near = (e[14] + 1) / e[10];
    this.far = (e[14] - 1) / e[10];
  }

  private readPerspective({ projectionMatrix: { elements: e }, near, far }: PerspectiveCamera): void {
    this.isAxial = e[3] === 0 && e[7] === 0 && e[11] === -1 && e[15] === 0;
    // Writes the matrix's z row, less its w row, as a sum of its x, y and w rows and a constant.
    basis
      .set(e[0], e[1], e[3], 0, e[4], e[5], e[7], 0, e[8], e[9], e[11], 0, e[12], e[13], e[15], 1)
      .invert();
    terms.set(e[2] - e[3], e[6] - e[7], e[10] - e[11], e[14] - e[15]).applyMatrix4(basis);
    const isTilted = Math.abs(terms.x) + Math.abs(terms.y) > LEAST_TILT;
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
