import { Matrix4, type Camera, type DirectionalLight, type Object3D } from 'three';
import { eyeInProjection } from './largeNumbers.js';

/** Draws with the world moved so that the eye is at its origin, as the two recipes for jitter do. */
export function drawFromTheEye(scene: Object3D, camera: Camera, draw: () => void): void {
  const folded = eyeInProjection(camera);
  const eye = folded.clone().add(camera.position);
  const moved = [scene, ...(camera.parent ? [] : [camera])];
  // A light's target is often outside the scene.
  scene.traverse((object) => {
    const { isLight, target } = object as DirectionalLight;
    if (isLight && target && !target.parent && !moved.includes(target)) moved.push(target);
  });
  const places = moved.map(({ position }) => position.clone());
  const projection = camera.projectionMatrix.clone();
  for (const { position } of moved) position.sub(eye);
  if (folded.length() > 0) {
    camera.position.set(0, 0, 0);
    camera.projectionMatrix.multiply(new Matrix4().makeTranslation(folded));
  }
  for (const object of moved) object.updateMatrixWorld();
  try {
    draw();
  } finally {
    camera.projectionMatrix.copy(projection);
    moved.forEach((object, i) => (object.position.copy(places[i]), object.updateMatrixWorld()));
  }
}
