import {
  StaticDrawUsage,
  Vector3,
  type Material,
  type Mesh,
  type Object3D,
  type ShaderMaterial,
  type SkinnedMesh,
} from 'three';
import { isInUse } from '../three/callbacks.js';
import { withoutComments } from '../three/shaderSource.js';
import type { Shift } from './planShift.js';
import { isBatch, isInstanced, largestOf, placesOf, type Attribute, type Drawn } from './Stored.js';

/** Why an object's large numbers stay where they are. */
export const OBSTACLES = {
  'no array': 'Its vertices are only on the GPU. Call recentre before its first frame.',
  'world space':
    'Its skeleton or shader forms world coordinates in float32. Keep the world’s origin near the camera.',
  'too wide': 'It spreads too far for any one origin to be near all of it. Split it into tiles.',
  'own shader':
    'Its shader may read its coordinates for more than placing it. If it does not, pass force: true.',
  dynamic:
    'Its buffers are meant to be written again. Pass force: true, and from then on subtract the offset.',
  quantised:
    'It is a batch whose vertices are not float32. Store them from their own centres before adding them.',
} as const;
export type Obstacle = keyof typeof OBSTACLES;

const materialsOf = (object: Object3D) => [(object as Mesh).material ?? []].flat();

/** A fat line's shader is three.js's own, and goes through `modelViewMatrix`. */
const ownShaderOf = (material: Material) =>
  'isLineMaterial' in material ? '' : withoutComments((material as ShaderMaterial).vertexShader ?? '');

export const hasArrays = ({ geometry }: Drawn) => placesOf(geometry).every(({ array }) => array);

/** The largest world coordinate that an object's skeleton or shader forms in float32; 0 if it forms none. */
export function largestInWorldSpace(object: Drawn): number {
  const fromOrigin = ({ matrixWorld }: Object3D) =>
    largestOf(new Vector3().setFromMatrixPosition(matrixWorld));
  if ('isSkinnedMesh' in object)
    return ((object as SkinnedMesh).skeleton?.bones ?? []).reduce(
      (most, bone) => Math.max(most, fromOrigin(bone)),
      0,
    );
  return worksInWorldSpace(object) ? fromOrigin(object) : 0;
}

/** Whether its vertices pass through world coordinates on the GPU. A direction through `viewMatrix` does not count. */
export const worksInWorldSpace = (object: Object3D) =>
  'isSkinnedMesh' in object ||
  materialsOf(object).some((material) =>
    /\bviewMatrix\s*\*(?![^;]*,\s*0?\.?0*\s*\))/.test(ownShaderOf(material)),
  );

/** What a shift leaves as it was: a vertex on its way to the world or the eye. */
const PLACING =
  /\bmodel(View)?Matrix\s*\*\s*\(?\s*(instanceMatrix\s*\*\s*)?vec4\s*\(\s*position(\.xyz)?\s*,\s*1\.?0*\s*\)/g;
const DECLARATION = /\b(attribute|in|uniform)\s[^;()]*;/g;

/** Whether a shader may use, for a colour or a wave perhaps, some number that this shift would change. */
function readsCoordinates(material: Material, { partPivots }: Shift): boolean {
  if (isInUse(material.onBeforeCompile)) return true;
  const rest = ownShaderOf(material).replace(DECLARATION, '').replace(PLACING, '');
  const movesVertices = partPivots.some((pivot) => largestOf(pivot) > 0);
  return (
    /\b(instanceMatrix|batchingMatrix|model(View)?Matrix\s*\[)/.test(rest) ||
    (movesVertices && /\b(position|transformed)\b/.test(rest))
  );
}

const isDynamic = (attribute: Attribute) =>
  ('data' in attribute ? attribute.data : attribute).usage !== StaticDrawUsage;

/** What keeps a worthwhile shift from being made, if anything does. `force` overrules mere doubts. */
export function obstacleTo(shift: Shift, object: Drawn, force: boolean): Obstacle | null {
  const places = placesOf(object.geometry);
  if (worksInWorldSpace(object)) return 'world space';
  if (isBatch(object) && !(places[0].array instanceof Float32Array) && shift.partPivots.some(largestOf))
    return 'quantised';
  if (force) return null;
  if (materialsOf(object).some((material) => readsCoordinates(material, shift))) return 'own shader';
  // A helper, such as a BoxHelper, writes world coordinates into its vertices on every update.
  const isRewritten =
    object.type.endsWith('Helper') ||
    [...places, ...(isInstanced(object) ? [object.instanceMatrix] : [])].some(isDynamic);
  return isRewritten ? 'dynamic' : null;
}
