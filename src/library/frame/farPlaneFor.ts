import { Sphere, type Camera, type InstancedMesh } from 'three';
import type { Projection } from '../Projection.js';
import type { RenderItems } from '../three/RenderItems.js';

const sphere = new Sphere();

/**
 * Where a frame's depth range must end. Where float32 has moved stock's far plane outwards, an app may have a sky or
 * an orbit beyond `far`. The range then doubles until it holds them, so that they are sorted too.
 */
export function farPlaneFor({ far, stockFar }: Projection, items: RenderItems, camera: Camera): number {
  if (stockFar === far) return far;
  const view = camera.matrixWorldInverse.elements;
  let reach = far;
  for (const list of items.lists) {
    for (const { object, geometry } of list) {
      // three.js has made these for culling or for sorting.
      const bounds = (object as InstancedMesh).boundingSphere ?? geometry.boundingSphere;
      if (!bounds) continue;
      const { center, radius } = sphere.copy(bounds).applyMatrix4(object.matrixWorld);
      const distance = radius - (view[2] * center.x + view[6] * center.y + view[10] * center.z + view[14]);
      // An infinite sphere is a way to turn culling off.
      if (distance > reach && distance < Infinity) reach = distance;
    }
  }
  return Math.min(far * 2 ** Math.ceil(Math.log2(reach / far)), stockFar);
}
