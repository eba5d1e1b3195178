import { BufferAttribute, Vector2, type BufferGeometry, type Material, type Mesh, type Texture } from 'three';

/** Under this, a blended face changes no 8-bit colour. */
const MIN_VISIBLE_ALPHA = 0.5 / 255;

/** Where a mesh has holes: a fragment is there if the alphas of `map` and of its vertices multiply to `threshold` or more. */
export interface CutOut {
  readonly map: Texture | null;
  readonly threshold: number;
}

const hasVertexAlpha = ({ geometry, material }: Mesh) =>
  (material as Material).vertexColors && geometry.attributes.color?.itemSize === 4;

/** Null for a mesh that has no holes. As in three.js, alpha is opacity times the map's times the vertices'. */
export function cutOutOf(mesh: Mesh): CutOut | null {
  // A shader of our own names the uniform that it is cut out by.
  const ownMap = (mesh.material as Material).userData.cutOutMap as { value: Texture } | undefined;
  const {
    alphaTest,
    transparent,
    depthWrite,
    opacity,
    map = ownMap?.value ?? null,
  } = mesh.material as Material & { map?: Texture | null };
  const least = Math.max(alphaTest, transparent && !depthWrite ? MIN_VISIBLE_ALPHA : 0);
  const threshold = least / opacity;
  const varies = map !== null || hasVertexAlpha(mesh);
  return least > 0 && (varies || threshold > 1) ? { map, threshold } : null;
}

/** For each corner of each triangle: its place in the map, and its own alpha. */
export function cutOutCorners(mesh: Mesh, { map }: CutOut): BufferAttribute {
  const { index, attributes }: BufferGeometry = mesh.geometry;
  const uvs = map && attributes[map.channel === 0 ? 'uv' : `uv${map.channel}`];
  const colours = hasVertexAlpha(mesh) ? attributes.color : null;
  const { count } = index ?? attributes.position;
  const corners = new BufferAttribute(new Float32Array(3 * count), 3);
  const uv = new Vector2();
  if (map?.matrixAutoUpdate) map.updateMatrix();
  for (let corner = 0; corner < count; corner++) {
    const vertex = index ? index.getX(corner) : corner;
    uv.set(uvs?.getX(vertex) ?? 0, uvs?.getY(vertex) ?? 0);
    if (map) uv.applyMatrix3(map.matrix);
    corners.setXYZ(corner, uv.x, uv.y, colours?.getW(vertex) ?? 1);
  }
  return corners;
}
