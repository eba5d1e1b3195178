import { Vector3 } from 'three';
import { EQUATOR_RADIUS, upAt } from '../world/ellipsoid.js';
import { DEGREE, mix, smoothstep } from '../../common/maths.js';
import { wrapped, type Pose } from './Pose.js';

export interface CameraState {
  readonly camera: Readonly<Pose>;
  readonly fov: number;
}

const SECONDS = { least: 1.5, perDecade: 0.55 };
const CRUISING_FOV = 50;
const STEPS = 200;

/** A flight from one camera to another: up until the goal is in sight, across, and down. */
export class FlightPath {
  readonly seconds: number;
  private readonly ends: Vector3[];
  private readonly axis: Vector3;
  /** The powers of ten of the height at the start, the top and the end. */
  private readonly heights: number[];
  /** The ground covered by each step, in no particular unit. */
  private readonly covered = [0];

  /** `ground` is the height of the lower of the two places. */
  constructor(
    private readonly from: CameraState,
    private readonly to: CameraState,
    private readonly ground: number,
  ) {
    this.ends = [from, to].map(({ camera }) => upAt(camera, new Vector3()));
    this.axis = new Vector3().crossVectors(this.ends[0], this.ends[1]);
    if (this.axis.lengthSq() === 0) this.axis.crossVectors(this.ends[0], new Vector3(1, 2, 3));
    this.axis.normalize();
    const [first, last] = [from, to].map(({ camera }) => Math.log10(Math.max(camera.altitude - ground, 1)));
    const top = Math.max(first, last, Math.log10(1 + EQUATOR_RADIUS * this.ends[0].angleTo(this.ends[1])));
    this.heights = [first, top, last];
    this.seconds = SECONDS.least + SECONDS.perDecade * (2 * top - first - last);
    // Most ground goes by at the top, so that the way down is nearly straight.
    for (let i = 1; i <= STEPS; i++)
      this.covered.push(this.covered[i - 1] + 10 ** (2 * this.heightAt(i / STEPS)));
  }

  at(time: number): CameraState {
    const { from, to, covered, ends } = this;
    if (time >= this.seconds) return to;
    const t = smoothstep(0, this.seconds, time);
    const step = Math.min(Math.floor(t * STEPS), STEPS - 1);
    const along = mix(covered[step], covered[step + 1], t * STEPS - step) / covered[STEPS];
    const { x, y, z } = ends[0].clone().applyAxisAngle(this.axis, along * ends[0].angleTo(ends[1]));
    const [left, arrived] = [smoothstep(0, 0.2, t), smoothstep(0.75, 1, t)];
    const camera = {
      latitude: Math.atan2(z, Math.hypot(x, y)) / DEGREE,
      longitude: Math.atan2(y, x) / DEGREE,
      altitude: this.ground + 10 ** this.heightAt(t),
      heading: wrapped(from.camera.heading + wrapped(to.camera.heading - from.camera.heading) * t),
      pitch: mix(mix(from.camera.pitch, -88, left), to.camera.pitch, arrived),
    };
    const logFov = mix(mix(Math.log(from.fov), Math.log(CRUISING_FOV), left), Math.log(to.fov), arrived);
    return { camera, fov: Math.exp(logFov) };
  }

  private heightAt(t: number): number {
    const [first, top, last] = this.heights;
    return top - Math.abs(t * (2 * top - first - last) - (top - first));
  }
}
