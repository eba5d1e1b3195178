import { Vector3, type Material, type Object3D, type ShaderMaterial, type SkinnedMesh } from 'three';
import { materialsOf } from '../three/materialsOf.js';
import { withoutComments } from '../three/shaderSource.js';
import { largestOf } from './measureStored.js';

/* What passes through world coordinates in float32, where drawing relative to the eye cannot help. */

/** Whether an object's vertices do. A direction through `viewMatrix` does not count. */
export const worksInWorldSpace = (object: Object3D) =>
  'isSkinnedMesh' in object ||
  materialsOf(object).some((material) =>
    /\bviewMatrix\s*\*(?![^;]*,\s*0?\.?0*\s*\))/.test(
      withoutComments((material as ShaderMaterial).vertexShader ?? ''),
    ),
  );

/** The largest world coordinate that an object's skeleton or its own origin brings. */
export function largestInWorldSpace(object: Object3D): number {
  const origins = (object as SkinnedMesh).skeleton?.bones ?? [object];
  const fromOrigin = ({ matrixWorld }: Object3D) =>
    largestOf(new Vector3().setFromMatrixPosition(matrixWorld));
  return origins.reduce((most, each) => Math.max(most, fromOrigin(each)), 0);
}

export type WorldSpaceEffect = 'shadows' | 'reflections';

/** What three.js's own shaders look up by world position. Standard materials reflect in view space. */
export function worldSpaceEffectsOf(object: Object3D): WorldSpaceEffect[] {
  const reflects = (material: Material) =>
    'envMap' in material && Boolean(material.envMap) && !('isMeshStandardMaterial' in material);
  return [
    ...(object.receiveShadow ? (['shadows'] as const) : []),
    ...(materialsOf(object).some(reflects) ? (['reflections'] as const) : []),
  ];
}
