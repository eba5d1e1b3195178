import { Quaternion, Vector3 } from 'three';
import { DEGREE } from '../../common/maths.js';
import type { Viewpoint } from '../world/Viewpoint.js';

/** How far the drift turns, as a share of the field of view, and moves in, as a share of the subject's distance. */
const TURN = 0.012;
const APPROACH = 2e-4;
/** One loop of it, on the page and in a clip. */
export const DRIFT_SECONDS = 4;
/** The phases at which flicker is measured: about half a pixel apart at 360 rows. */
export const FLICKER_PHASES = [0, 1 / 48, 2 / 48];

const turn = new Quaternion();
const axis = new Vector3();

/** A slight, looping sway, enough to make depth errors crawl. `phase` runs from 0 to 1, and 0 changes nothing. */
export function applyDrift({ eye, camera }: Viewpoint, range: number, phase: number): void {
  if (phase === 0) return;
  const swing = Math.sin(2 * Math.PI * phase);
  eye.addScaledVector(axis.set(0, 0, -1).applyQuaternion(camera.quaternion), APPROACH * range * swing);
  camera.quaternion.multiply(
    turn.setFromAxisAngle(axis.set(0.28, 0.96, 0), TURN * camera.fov * DEGREE * swing),
  );
}
