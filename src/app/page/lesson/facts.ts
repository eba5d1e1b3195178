import { Vector3 } from 'three';
import { precisionModel, type PrecisionModel } from '../../../library/lean.js';
import { readLink } from '../../state/link.js';
import { nearOf, rangeAt, type State } from '../../state/state.js';
import { CITY_FRAME, TELESCOPE_TARGET } from '../../world/city/CityLayout.js';
import { toCartesian } from '../../world/ellipsoid.js';

/* What the steps' words take their figures from. Distances are in metres. */

export const startOf = (step: number): State => readLink(`lesson=${step}`).state;

/** The precision of one of a step's panes, as the step opens. */
export function modelOf(step: number, pane = 0): PrecisionModel {
  const start = startOf(step);
  return precisionModel(
    start.strategy[pane],
    rangeAt({ ...start, near: nearOf(start, pane) }, start.camera.altitude),
  );
}

/** From a step's camera to the decks that the telescopes aim at. */
export const distanceToDecks = (step: number): number =>
  toCartesian(startOf(step).camera, new Vector3()).distanceTo(
    new Vector3(...TELESCOPE_TARGET).applyMatrix4(CITY_FRAME),
  );

/** What a click on a deck reads as the depth step of a pane. */
export const stepAtDecks = (step: number, pane: number): number =>
  modelOf(step, pane).step(distanceToDecks(step)) ?? NaN;
