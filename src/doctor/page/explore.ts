import { Matrix4, Vector3, type Camera } from 'three';
import { DEGREE } from '../../common/maths.js';
import type { ViewFindings } from './examine.js';
import type { RendererInspector } from './RendererInspector.js';
import { pairKey } from './findCandidates.js';
import type { Adjustment } from './FrameRecorder.js';
import type { Vantage } from '../schema.js';
import { analyse, newFightsOf, type CanvasAnalysis } from './CanvasAnalysis.js';

/** Multiples of the camera's distance. A depth step grows with the square, so at the last it is 250 times as coarse. */
const PULL_BACKS = [2, 4, 8, 16];
const TURNS = [45, 90, 135, 180, 225, 270, 315];
/** Three halvings of a factor of two find where a fight begins to within a tenth. */
const HALVINGS = 3;

/** Puts a camera at a vantage, about the point that is `medianDistance` in front of it. */
function moveTo(camera: Camera, { degrees, distance }: Vantage, medianDistance: number): void {
  const pivot = new Vector3(0, 0, -medianDistance).applyMatrix4(camera.matrixWorld);
  const placed = camera.matrixWorld
    .clone()
    .multiply(new Matrix4().makeTranslation(0, 0, distance - medianDistance))
    .premultiply(new Matrix4().makeTranslation(pivot.clone().negate()))
    .premultiply(new Matrix4().makeRotationAxis(new Vector3().copy(camera.up).normalize(), degrees * DEGREE))
    .premultiply(new Matrix4().makeTranslation(pivot));
  if (camera.parent) placed.premultiply(camera.parent.matrixWorld.clone().invert());
  camera.matrix.copy(placed).decompose(camera.position, camera.quaternion, camera.scale);
  camera.updateMatrixWorld(true);
}

/**
 * Looks at a canvas's main view from further back, and from all round. Returns how many cameras it tried, and the
 * analyses of pairs whose keys are not among those `onScreen`.
 */
export function explore(
  inspector: RendererInspector,
  { pass, medianDistance, facts }: ViewFindings,
  onScreen: readonly string[],
) {
  const known = new Set(onScreen);
  const analyses: CanvasAnalysis[] = [];
  let tried = 0;
  function lookFrom(vantage: Vantage): CanvasAnalysis {
    const move: Adjustment = ({ camera }) =>
      void (camera === pass.camera && moveTo(camera, vantage, medianDistance));
    tried++;
    return analyse({ inspector, passes: [pass], alternateCamera: { vantage, move, known: new Set(known) } });
  }
  function keep(analysis: CanvasAnalysis): void {
    if (newFightsOf(analysis).length === 0) return;
    analyses.push(analysis);
    for (const { objects } of newFightsOf(analysis)) known.add(pairKey(objects));
  }

  // An orthographic camera's steps are the same at any distance.
  for (const factor of facts.isPerspective ? PULL_BACKS : []) {
    const farthest = lookFrom({ degrees: 0, distance: factor * medianDistance });
    let [clean, fighting, first] = [(factor * medianDistance) / 2, factor * medianDistance, farthest];
    for (let i = 0; i < HALVINGS && newFightsOf(farthest).length > 0; i++) {
      const distance = Math.sqrt(clean * fighting);
      const between = lookFrom({ degrees: 0, distance });
      if (newFightsOf(between).length > 0) [fighting, first] = [distance, between];
      else clean = distance;
    }
    keep(first);
    // Other pairs may begin further back.
    if (first !== farthest) keep(lookFrom({ degrees: 0, distance: factor * medianDistance }));
  }
  for (const degrees of TURNS) keep(lookFrom({ degrees, distance: medianDistance }));
  return { tried, analyses };
}
