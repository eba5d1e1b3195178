import type { InstancedMesh, Mesh, Object3D } from 'three';
import type { PagePass } from './RecordedFrame.js';

/** The golden ratio's fraction, so that no two terms of the sum have like weights. */
const WEIGHT = 0.6180339887;

/** A number that changes when a view's camera or any of its objects moves, appears, or has its vertices or instances rewritten. */
export function motionOf(views: readonly PagePass[]): number {
  let [sum, terms] = [0, 0];
  const add = (value: number | undefined) =>
    (sum += (1 + ((++terms * WEIGHT) % 1)) * (Number.isFinite(value) ? (value as number) : 0));
  const addObject = (object: Object3D) => {
    const { geometry, instanceMatrix, morphTargetInfluences = [] } = object as Mesh & InstancedMesh;
    const { version } = (geometry?.attributes?.position ?? {}) as { version?: number };
    [
      ...object.matrixWorld.elements,
      ...morphTargetInfluences,
      object.id,
      version,
      instanceMatrix?.version,
    ].forEach(add);
  };
  for (const { scene, camera } of views) {
    // The z row is left out, since NearWatch nudges it.
    [0, 5, 12, 13].forEach((i) => add(camera.projectionMatrix.elements[i]));
    addObject(camera);
    scene.traverseVisible(addObject);
  }
  return sum;
}
