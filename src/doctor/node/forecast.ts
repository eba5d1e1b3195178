import { precisionModel } from '../../library/lean.js';
import type { PageView } from '../schema.js';

/** From what distance a gap would fight, in the scene's own units. */
export interface Forecast {
  readonly near: number;
  readonly depthBits: number;
  readonly gap: number;
  /** Null if the gap holds all the way to the far plane. */
  readonly distance: number | null;
}

/** In metres: paint on a road, a road on the ground, and a roof over a floor. */
const GAPS = [0.001, 0.05, 1];
const SPECS = { standard: 'standard', logarithmic: 'fragment-log:curve=outerra', reversed: 'reversed-float' };
/** Each halves the logarithm of the range, which leaves far less than the three digits that are given. */
const HALVINGS = 40;
/** The model needs a far plane, and nothing that float32 can draw lies further. */
const FARTHEST = 1e30;

export const depthBitsOf = ({ format }: Pick<PageView, 'format'>) => parseInt(format.slice(1));

/** Where the buffer's step reaches each gap. Empty for a view whose steps the model does not know. */
export function forecastFor(view: PageView): Forecast[] {
  const { near, depth, format, isPerspective, library } = view;
  const far = Math.min(view.far, FARTHEST);
  if (!isPerspective || library === 'in use' || !(near > 0 && far > near)) return [];
  const model = precisionModel(`${SPECS[depth]}:${format}` as string, { near, far });
  // Close to the far plane no whole step is left, so that is measured towards the eye.
  const stepAt = (distance: number) => model.step(distance) ?? model.stepTowardEye(distance) ?? Infinity;
  return GAPS.map((gap) => {
    let [sound, fighting] = [near, far];
    for (let i = 0; i < HALVINGS; i++) {
      const middle = Math.sqrt(sound * fighting);
      if (stepAt(middle) < gap) sound = middle;
      else fighting = middle;
    }
    const distance = fighting === far ? null : Number(fighting.toPrecision(3));
    return { near: Number(near.toPrecision(6)), depthBits: depthBitsOf(view), gap, distance };
  });
}
