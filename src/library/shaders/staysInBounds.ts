import type { Material, MeshStandardMaterial, ShaderMaterial } from 'three';
import { isInUse } from '../three/callbacks.js';
import { factsOf } from './factsOf.js';

/**
 * Whether all that a material draws lies within its geometry's bounds. That is so if three.js's own code places
 * the vertices, if the shader plainly leaves them in place, or if the user says so in `userData.staysInBounds`.
 */
export function staysInBounds(material: Material): boolean {
  const isPromised = material.userData.staysInBounds === true;
  const isEdited = isInUse(material.onBeforeCompile);
  if (!(material as ShaderMaterial).isShaderMaterial)
    return isPromised || !(isEdited || (material as MeshStandardMaterial).displacementMap);
  const facts = factsOf(material as ShaderMaterial);
  // A depth of its own can lie anywhere, wherever the vertices are.
  if (!facts.onlyProjects || facts.writesDepth) return false;
  return isPromised || (facts.movesNothing && !isEdited);
}
