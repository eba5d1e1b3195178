import { Matrix4, Vector3, type Box3 } from 'three';
import { DEGREE } from '../../../common/maths.js';
import type { Viewpoint } from '../Viewpoint.js';
import { OCCLUDER_SIDE } from './parts.js';

const COLUMNS = 256;
/** From higher up than this the ground hides too little to be worth the search. */
const HIGHEST_EYE = 6378137 + 30e3;
/** Looking further down than this, the picture no longer fits on an upright sheet. */
const STEEPEST = 75 * DEGREE;

const up = new Vector3();
const right = new Vector3();
const ahead = new Vector3();
const placed = new Matrix4();
const across = new Float64Array(OCCLUDER_SIDE ** 2);
const rise = new Float64Array(OCCLUDER_SIDE ** 2);
const range = new Float64Array(OCCLUDER_SIDE ** 2);

/**
 * The skyline of the ground drawn so far, on an upright sheet before the eye. Each column holds how high
 * the ground reaches there and how far away that is; whatever is lower and further is hidden.
 */
export class Horizon {
  private readonly slopes = new Float64Array(COLUMNS);
  private readonly distances = new Float64Array(COLUMNS);
  /** To level axes at the eye: x to the right, y ahead, z up. */
  private readonly toLevel = new Matrix4();
  /** Columns to a unit of x / y; 0 while it is out of use. */
  private scale = 0;
  private near = 0;

  reset({ camera, eye, shadowView }: Viewpoint): void {
    up.copy(eye).normalize();
    ahead.set(0, 0, -1).applyQuaternion(camera.quaternion);
    const half = (camera.fov * DEGREE) / 2;
    const steepest = Math.abs(Math.asin(ahead.dot(up))) + half;
    const inUse = !shadowView && eye.length() < HIGHEST_EYE && steepest < STEEPEST;
    this.scale = inUse ? (COLUMNS / 2) * (Math.cos(steepest) / (Math.sin(half) * camera.aspect)) : 0;
    this.near = camera.near;
    this.slopes.fill(-Infinity);
    right.crossVectors(ahead, up).normalize();
    this.toLevel.makeBasis(right, ahead.crossVectors(up, right), up).setPosition(eye).invert();
  }

  /** `occluder` is a square net of points, in `frame`, whose edges lie on or under the drawn ground. */
  add(frame: Matrix4, occluder: Float32Array): void {
    if (this.scale === 0) return;
    placed.multiplyMatrices(this.toLevel, frame);
    for (let i = 0; i < across.length; i++)
      this.project(i, occluder[3 * i], occluder[3 * i + 1], occluder[3 * i + 2]);
    for (let i = 0; i < across.length; i++) {
      if (i % OCCLUDER_SIDE > 0) this.addEdge(i - 1, i);
      if (i >= OCCLUDER_SIDE) this.addEdge(i - OCCLUDER_SIDE, i);
    }
  }

  hides(frame: Matrix4, { min, max }: Box3): boolean {
    if (this.scale === 0) return false;
    placed.multiplyMatrices(this.toLevel, frame);
    let first = Infinity;
    let last = -Infinity;
    let highest = -Infinity;
    let nearest = Infinity;
    for (let i = 0; i < 8; i++) {
      this.project(0, i & 1 ? max.x : min.x, i & 2 ? max.y : min.y, i & 4 ? max.z : min.z);
      first = Math.min(first, across[0]);
      last = Math.max(last, across[0]);
      highest = Math.max(highest, rise[0]);
      nearest = Math.min(nearest, range[0]);
    }
    if (nearest <= 0) return false;
    // A column more on each side, since a column knows only of its own middle.
    const end = Math.min(Math.ceil(last) + 1, COLUMNS - 1);
    for (let column = Math.max(Math.floor(first) - 1, 0); column <= end; column++)
      if (!(this.slopes[column] > highest && this.distances[column] < nearest)) return false;
    return true;
  }

  private project(i: number, x: number, y: number, z: number): void {
    const e = placed.elements;
    range[i] = e[1] * x + e[5] * y + e[9] * z + e[13];
    across[i] = (this.scale * (e[0] * x + e[4] * y + e[8] * z + e[12])) / range[i] + (COLUMNS - 1) / 2;
    rise[i] = (e[2] * x + e[6] * y + e[10] * z + e[14]) / range[i];
  }

  private addEdge(a: number, b: number): void {
    // Ground that the near plane may cut away hides nothing.
    if (Math.min(range[a], range[b]) < 4 * this.near) return;
    const slope = (rise[b] - rise[a]) / (across[b] - across[a]);
    const end = Math.min(Math.max(across[a], across[b]), COLUMNS - 1);
    for (let column = Math.max(Math.ceil(Math.min(across[a], across[b])), 0); column <= end; column++) {
      const height = rise[a] + slope * (column - across[a]);
      if (!(height > this.slopes[column])) continue;
      this.slopes[column] = height;
      this.distances[column] = Math.max(range[a], range[b]);
    }
  }
}
