import type { Curve } from './curves.js';
import type { Storage } from './formats.js';
import { InputError } from '../../common/InputError.js';

/** Searches stop here when the far plane is infinite. */
const FARTHEST = 1e30;
const SAMPLES_PER_OCTAVE = 64;

/** The rounding that float32 arithmetic adds on the way to the buffer. */
export interface Rounding {
  /** As a share of the distance. */
  readonly distance: number;
  /** Beyond this many metres the distance is taken in float64, and that share falls away. */
  readonly exactBeyond?: number;
  /** In depth. */
  readonly depth: number;
}

/** What a curve and a storage format can tell apart, in float64. All distances are metres. */
export class PrecisionModel {
  /**
   * @param curve The map over the whole range.
   * @param rounding Only `smallestGap` takes it into account.
   * @param curveAround The map in force at one distance, for a strategy that refits it to the view.
   */
  constructor(
    readonly curve: Curve,
    readonly storage: Storage,
    private readonly rounding: Rounding = { distance: 0, depth: 0 },
    private readonly curveAround: (distance: number) => Curve = () => curve,
  ) {}

  /** Depth in [0, 1], before rounding; `storage.round` gives the stored value. */
  encode(distance: number): number {
    return this.curve.encode(distance);
  }

  decode(depth: number): number {
    return this.curve.decode(depth);
  }

  /** From `distance` to the one a whole depth step further, or null where no step is left. */
  step(distance: number): number | null {
    return this.neighbour(distance, 1);
  }

  /** From `distance` to the one a whole depth step nearer, or null where no step is left. */
  stepTowardEye(distance: number): number | null {
    return this.neighbour(distance, -1);
  }

  /** What a GPU should resolve: the step, unless its arithmetic is coarser than its buffer. */
  smallestGap(distance: number): number | null {
    const step = this.step(distance);
    if (step === null) return null;
    const curve = this.curveAround(distance);
    const spacing = this.storage.spacing(curve.encode(distance), curve.reversed ? -1 : 1);
    const { depth, distance: share, exactBeyond = Infinity } = this.rounding;
    return Math.max(step, (step * depth) / spacing, distance < exactBeyond ? distance * share : 0);
  }

  /** The largest step over the range, as a share of its distance. */
  worstRelativeStep(): number {
    let worst = 0;
    for (const z of this.samples()) worst = Math.max(worst, (this.step(z) ?? 0) / z);
    return worst;
  }

  /**
   * The distance at which the step grows to `percent` of it, or null if it never does.
   * It is the near plane when the step is that large from the start.
   */
  distanceAtError(percent: number): number | null {
    if (!(percent > 0)) throw new InputError(`The error ${percent}% must be greater than 0.`);
    const reached = (z: number) => (this.step(z) ?? 0) / z >= percent / 100;
    const samples = this.samples();
    const index = samples.findIndex(reached);
    if (index < 0) return null;
    let [low, high] = [samples[Math.max(index - 1, 0)], samples[index]];
    for (let i = 0; i < 60; i++) {
      const middle = (low + high) / 2;
      if (reached(middle)) high = middle;
      else low = middle;
    }
    return high;
  }

  private neighbour(distance: number, away: 1 | -1): number | null {
    if (!(distance >= this.curve.near && distance <= this.curve.far)) return null;
    const curve = this.curveAround(distance);
    const direction = curve.reversed ? -away : away;
    const depth = curve.encode(distance);
    const spacing = this.storage.spacing(depth, direction);
    const next = depth + direction * spacing;
    // The slack lets the very last step, which ends on a plane, survive float64 rounding.
    if (next < -1e-5 * spacing || next > 1 + 1e-5 * spacing) return null;
    const gap = Math.abs(curve.decode(Math.min(Math.max(next, 0), 1)) - distance);
    return Number.isFinite(gap) ? gap : null;
  }

  /** Ascending distances: an even logarithmic spread, the last step, and each peak of a float's saw-tooth. */
  private samples(): number[] {
    const { curve, storage } = this;
    const far = Math.min(curve.far, FARTHEST);
    const count = Math.ceil(Math.log2(far / curve.near) * SAMPLES_PER_OCTAVE) + 16;
    const samples = Array.from({ length: count }, (_, i) => curve.near * (far / curve.near) ** (i / count));
    samples.push(curve.decode(curve.reversed ? storage.spacing(0, 1) : 1 - storage.spacing(1, -1)));
    if (storage.float) for (let e = 1; e < 126; e++) samples.push(curve.decode(2 ** -e * (1 + 1e-9)));
    return samples.filter((z) => z >= curve.near && z <= far).sort((a, b) => a - b);
  }
}
