import { PerspectiveCamera, Vector3, type Box3, type Matrix4 } from 'three';
import { EQUATOR_RADIUS, POLE_RADIUS } from './ellipsoid.js';
import { DEGREE } from '../../common/maths.js';
import type { Quality } from './Quality.js';

/** Detail stops growing above this many rows, which bounds the work and the memory. `high` is sharp on a 4K screen. */
const MAX_DETAIL_ROWS = { low: 800, high: 2160 };
/** Nothing hides behind a sphere this small unless it also hides behind the Earth. */
const OCCLUDER = EQUATOR_RADIUS - 600;

const side = new Vector3();
const round = new Vector3();

/**
 * Where the world is seen from. The three.js camera stays at the origin and the world moves around
 * it, so that float32 on the GPU only ever holds positions relative to the eye.
 */
export class Viewpoint {
  readonly eye = new Vector3();
  readonly camera = new PerspectiveCamera();
  /** Radians per pixel, for level of detail. */
  pixelAngle = 1;
  /** The eye in a space stretched along z to make the Earth a sphere. */
  readonly roundEye = new Vector3();
  /** Something else whose view must be built too: a lamp, for what casts its shadows. */
  shadowView: Viewpoint | null = null;
  /** The inward normals of the frustum's four sides. A frame tests thousands of boxes against them. */
  private readonly sides = new Float64Array(12);

  /** Call after setting `eye`, and the camera's quaternion, fov, near and far. */
  update(width: number, height: number, quality: Quality = 'low'): void {
    const { camera, sides } = this;
    camera.aspect = width / height;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    const tanY = Math.tan((camera.fov * DEGREE) / 2);
    const tanX = tanY * camera.aspect;
    const rows = MAX_DETAIL_ROWS[quality];
    this.pixelAngle = (2 * tanY) / Math.min(height, rows, (2 * rows) / camera.aspect);
    for (let i = 0; i < 4; i++) {
      const sign = i % 2 ? -1 : 1;
      if (i < 2) side.set(sign, 0, -tanX);
      else side.set(0, sign, -tanY);
      side.applyQuaternion(camera.quaternion).toArray(sides, 3 * i);
    }
    this.roundEye.copy(this.eye).z *= EQUATOR_RADIUS / POLE_RADIUS;
  }

  /** Whether a box, given in a frame without scale, reaches into the view. Near and far play no part. */
  sees(frame: Matrix4, box: Box3): boolean {
    return this.frustumIntersects(frame, box) || (this.shadowView?.frustumIntersects(frame, box) ?? false);
  }

  /** What only the companion sees is built no finer than the companion asks for. */
  pixelAngleAt(frame: Matrix4, box: Box3): number {
    return !this.shadowView || this.frustumIntersects(frame, box)
      ? this.pixelAngle
      : this.shadowView.pixelAngle;
  }

  private frustumIntersects(frame: Matrix4, { min, max }: Box3): boolean {
    const e = frame.elements;
    const { sides, eye } = this;
    for (let i = 0; i < sides.length; i += 3) {
      const a = sides[i];
      const b = sides[i + 1];
      const c = sides[i + 2];
      const x = a * e[0] + b * e[1] + c * e[2];
      const y = a * e[4] + b * e[5] + c * e[6];
      const z = a * e[8] + b * e[9] + c * e[10];
      const farthest =
        Math.max(x * min.x, x * max.x) + Math.max(y * min.y, y * max.y) + Math.max(z * min.z, z * max.z);
      if (a * (e[12] - eye.x) + b * (e[13] - eye.y) + c * (e[14] - eye.z) + farthest < 0) return false;
    }
    return true;
  }

  /** Whether the Earth hides all that lies within `radius` of a frame's origin, up to `top` above the sea. */
  isBeyondHorizon(frame: Matrix4, radius: number, top: number): boolean {
    round.setFromMatrixPosition(frame).z *= EQUATOR_RADIUS / POLE_RADIUS;
    const reach =
      Math.acos(Math.min(OCCLUDER / this.roundEye.length(), 1)) +
      Math.acos(OCCLUDER / (EQUATOR_RADIUS + top));
    return round.angleTo(this.roundEye) > reach + (1.1 * radius) / EQUATOR_RADIUS;
  }

  /** The eye in a frame's own coordinates. */
  eyeIn(frame: Matrix4, result: Vector3): Vector3 {
    const e = frame.elements;
    const x = this.eye.x - e[12];
    const y = this.eye.y - e[13];
    const z = this.eye.z - e[14];
    return result.set(
      x * e[0] + y * e[1] + z * e[2],
      x * e[4] + y * e[5] + z * e[6],
      x * e[8] + y * e[9] + z * e[10],
    );
  }

  /** Writes a frame, made relative to the eye, into `result`. */
  relative(frame: Matrix4, result: Matrix4): void {
    const e = result.copy(frame).elements;
    e[12] -= this.eye.x;
    e[13] -= this.eye.y;
    e[14] -= this.eye.z;
  }
}
