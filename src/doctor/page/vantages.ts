import { Matrix4, Vector3, type Camera } from 'three';
import type { Pose, Vantage } from '../schema.js';
import { analyse, type CanvasAnalysis } from './CanvasAnalysis.js';
import type { ViewFindings } from './examine.js';
import type { Adjustment } from './FrameRecorder.js';
import type { RendererInspector } from './RendererInspector.js';

/** Puts a camera at a pose in the world, wherever it is in the scene graph. */
function moveTo(camera: Camera, { position, target }: Pose): void {
  const eye = new Vector3(...position);
  const placed = new Matrix4().lookAt(eye, new Vector3(...target), camera.up).setPosition(eye);
  placed.scale(new Vector3().setFromMatrixScale(camera.matrixWorld));
  if (camera.parent) placed.premultiply(camera.parent.matrixWorld.clone().invert());
  camera.matrix.copy(placed).decompose(camera.position, camera.quaternion, camera.scale);
  camera.updateMatrixWorld(true);
}

export const vantageAt = (way: Vantage['way'], position: Vector3, target: Vector3, degrees = 0): Vantage => ({
  way,
  position: position.toArray(),
  target: target.toArray(),
  degrees,
  distance: position.distanceTo(target),
});

/** Analyses a view from another camera. The pairs that are `known` are not new there. */
export function analyseFrom(
  inspector: RendererInspector,
  { pass }: ViewFindings,
  vantage: Vantage,
  known: ReadonlySet<string>,
): CanvasAnalysis {
  const move: Adjustment = ({ camera }) => void (camera === pass.camera && moveTo(camera, vantage));
  return analyse({ inspector, passes: [pass], alternateCamera: { vantage, move, known: new Set(known) } });
}
