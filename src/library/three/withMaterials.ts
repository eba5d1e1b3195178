import type { Material, Object3D } from 'three';
import { materialsOf } from './materialsOf.js';

const standIns = new WeakSet<object>();

export const isStandIn = (scene: Object3D) => standIns.has(scene);

/**
 * Stands in for a scene in `renderer.compile`, which only traverses what it is given. Each object is seen with
 * the materials that `replace` gives for its own. The scene is not changed.
 */
export function withMaterials(
  scene: Object3D,
  replace: (material: Material, object: Object3D) => Material[],
  hasLights: boolean,
): Object3D {
  const standIn: Pick<Object3D, 'traverse' | 'traverseVisible'> = {
    traverse: (visit) =>
      scene.traverse((object) => {
        const materials = materialsOf(object).flatMap((material) => replace(material, object));
        visit(Object.create(object, { material: { value: materials } }) as Object3D);
      }),
    // This one gathers lights, which are added to those of the target scene.
    traverseVisible: (visit) => void (hasLights && scene.traverseVisible(visit)),
  };
  standIns.add(standIn);
  return standIn as Object3D;
}
