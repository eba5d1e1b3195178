import {
  BackSide,
  DoubleSide,
  type BufferGeometry,
  type Material,
  type MeshBasicMaterial,
  type MeshStandardMaterial,
  type Object3D,
  type ShaderMaterial,
  type SkinnedMesh,
} from 'three';
import { isBlended } from '../draws/isBlended.js';
import { staysInBounds } from '../shaders/staysInBounds.js';
import { hasUsersCallback } from '../three/callbacks.js';

/**
 * How well the geometry says where the GPU will put its vertices. `unsure`: a callback or an edited shader could
 * move them, though most do not. `deformed`: a skeleton, a morph or the user's own shader places them.
 */
export type VertexPositions = 'exact' | 'unsure' | 'deformed';

/** All about a material, on an object, that decides what it can fight with. */
export interface MaterialTraits {
  isWireframe: boolean;
  isBlended: boolean;
  /** 1 if its faces are seen from the front, −1 from the back, and 0 from both sides. */
  side: number;
  positions: VertexPositions;
  offsetFactor: number;
  offsetUnits: number;
}

function vertexPositionsOf(object: Object3D, geometry: BufferGeometry, material: Material): VertexPositions {
  if ((object as SkinnedMesh).isSkinnedMesh || geometry.morphAttributes.position) return 'deformed';
  if (staysInBounds(material)) return hasUsersCallback(object) ? 'unsure' : 'exact';
  const { isShaderMaterial, displacementMap } = material as ShaderMaterial & MeshStandardMaterial;
  return isShaderMaterial || displacementMap ? 'deformed' : 'unsure';
}

export function readTraits(
  object: Object3D,
  geometry: BufferGeometry,
  material: Material,
  into: MaterialTraits,
): void {
  into.isWireframe = (material as MeshBasicMaterial).wireframe === true;
  into.isBlended = isBlended(material);
  into.side = material.side === DoubleSide ? 0 : material.side === BackSide ? -1 : 1;
  into.positions = vertexPositionsOf(object, geometry, material);
  into.offsetFactor = material.polygonOffset ? material.polygonOffsetFactor : 0;
  into.offsetUnits = material.polygonOffset ? material.polygonOffsetUnits : 0;
}

export const hasSameOffset = (a: Readonly<MaterialTraits>, b: Readonly<MaterialTraits>) =>
  a.offsetFactor === b.offsetFactor && a.offsetUnits === b.offsetUnits;

export const isSameTraits = (a: Readonly<MaterialTraits>, b: Readonly<MaterialTraits>) =>
  a.isWireframe === b.isWireframe &&
  a.isBlended === b.isBlended &&
  a.side === b.side &&
  a.positions === b.positions &&
  hasSameOffset(a, b);
