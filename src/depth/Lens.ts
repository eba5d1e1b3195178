import { Matrix4, Vector4, type Camera, type PerspectiveCamera } from 'three';

const basis = new Matrix4();
const row = new Vector4();

/**
 * What a projection matrix does to depth; the camera's `near` and `far` fields may say otherwise.
 * Any perspective gives clip z = w + tiltX·x + tiltY·y + slope·w + offset, and w is the distance.
 */
export class Lens {
  /** An orthographic projection is not a perspective; nor is one that a strategy cannot read. */
  isPerspective = false;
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

  /** Returns false for a projection whose depth does not grow with distance. */
  read(camera: Camera): boolean {
    const e = camera.projectionMatrix.elements;
    this.isPerspective = this.isAxial = false;
    this.tiltX = this.tiltY = this.slope = this.offset = 0;
    this.near = (e[14] + 1) / e[10];
    this.far = (e[14] - 1) / e[10];
    if (e[3] === 0 && e[7] === 0 && e[11] === 0) return true;

    this.isAxial = e[3] === 0 && e[7] === 0 && e[11] === -1 && e[15] === 0;
    row.set(e[2] - e[3], e[6] - e[7], e[10] - e[11], e[14] - e[15]);
    row.applyMatrix4(
      basis
        .set(e[0], e[1], e[3], 0, e[4], e[5], e[7], 0, e[8], e[9], e[11], 0, e[12], e[13], e[15], 1)
        .invert(),
    );
    const isTilted = Math.abs(row.x) + Math.abs(row.y) > 1e-14;
    this.tiltX = isTilted ? row.x : 0;
    this.tiltY = isTilted ? row.y : 0;
    this.slope = row.z;
    this.offset = row.w;
    const tilt = Math.abs(this.tiltX) + Math.abs(this.tiltY);
    this.near = -this.offset / (2 + this.slope + tilt);
    this.far = -this.offset / Math.max(this.slope - tilt, 0);
    // The fields are exact where the matrix has lost digits: 1 + slope is 1 once far is 1e16 times near.
    const { near, far } = camera as PerspectiveCamera;
    if (
      !isTilted &&
      Math.abs(near / this.near - 1) < 1e-9 &&
      Math.abs((2 * near) / (far - near) - this.slope) < 1e-15
    ) {
      this.near = near;
      this.far = far;
      this.slope = (2 * near) / (far - near);
    }
    // A mirror's frustum opens out to infinity, but nothing is meant to show beyond its camera's far plane.
    if (isTilted && far > this.near) this.far = Math.min(this.far, 4 * far);
    return (this.isPerspective = this.offset < 0 && this.near > 0 && this.far > this.near);
  }

  /** Whether a distance gets the same stock depth under both. */
  matches(other: Lens): boolean {
    return (
      this.isPerspective &&
      this.slope === other.slope &&
      this.offset === other.offset &&
      this.tiltX === other.tiltX &&
      this.tiltY === other.tiltY
    );
  }
}
