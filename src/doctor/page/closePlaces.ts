import { Box3, Vector3, type Mesh, type Object3D } from 'three';
import { isLine } from './sceneGraph.js';

/** A flat mesh that lies just over another mesh, as a road does over the ground. */
export interface ClosePlace {
  /** A point on the flat mesh, in the world, and the axis along which the mesh is thin. */
  readonly point: Vector3;
  readonly normal: Vector3;
  /** The shorter of its two long sides. */
  readonly width: number;
  /** Between the two meshes' boxes; 0 if those overlap. */
  readonly gap: number;
}

/** A mesh is flat, and a gap is small, at under this share of the mesh's width. */
const THIN = 0.02;
/** The search is quadratic, so it takes only so many meshes, the largest first. */
const MAX_MESHES = 500;
const AXES = ['x', 'y', 'z'] as const;

/** The middle of a mesh's middle triangle. That of its box would miss a road that bends. */
function pointOn({ geometry: { index, attributes }, matrixWorld }: Mesh): Vector3 {
  const first = 3 * Math.floor((index ?? attributes.position).count / 6);
  const [point, corner] = [new Vector3(), new Vector3()];
  for (let i = first; i < first + 3; i++)
    point.add(corner.fromBufferAttribute(attributes.position, index?.getX(i) ?? i));
  return point.divideScalar(3).applyMatrix4(matrixWorld);
}

/** Goes by the meshes' boxes, so it finds places that are out of view. The smallest gaps come first. */
export function closePlacesIn(scene: Object3D): ClosePlace[] {
  const meshes: { mesh: Mesh; box: Box3; size: Vector3 }[] = [];
  scene.traverseVisible((object) => {
    const mesh = object as Mesh;
    const position = mesh.geometry?.attributes?.position;
    if (!mesh.isMesh || isLine(mesh) || 'isInstancedMesh' in mesh || 'isBatchedMesh' in mesh) return;
    if (!position?.array || position.count < 3 || (mesh.geometry.index && !mesh.geometry.index.array)) return;
    const box = new Box3().setFromBufferAttribute(position as never).applyMatrix4(mesh.matrixWorld);
    meshes.push({ mesh, box, size: box.getSize(new Vector3()) });
  });
  const largest = meshes.sort((a, b) => b.size.length() - a.size.length()).slice(0, MAX_MESHES);

  const places = largest.flatMap(({ mesh, box, size }, rank): ClosePlace[] => {
    const [thin, narrow] = AXES.toSorted((a, b) => size[a] - size[b]);
    if (!(size[thin] < THIN * size[narrow])) return [];
    const point = pointOn(mesh);
    // Only a larger mesh counts as what this one lies on.
    const gaps = largest.slice(0, rank).map((other) => {
      const isUnder = AXES.every(
        (axis) => axis === thin || (point[axis] >= other.box.min[axis] && point[axis] <= other.box.max[axis]),
      );
      return isUnder
        ? Math.max(box.min[thin] - other.box.max[thin], other.box.min[thin] - box.max[thin], 0)
        : Infinity;
    });
    const gap = Math.min(...gaps);
    const normal = new Vector3().setComponent(AXES.indexOf(thin), 1);
    return gap < THIN * size[narrow] ? [{ point, normal, width: size[narrow], gap }] : [];
  });
  return places.sort((a, b) => a.gap - b.gap);
}
