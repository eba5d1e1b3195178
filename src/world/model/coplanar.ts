import { InstancedMesh, Matrix4, Triangle, Vector3, type Material, type Mesh } from 'three';

/** Planes closer than this share of the model's radius are one plane to float32. */
const TOLERANCE = 2e-7;
/** Bounds the search, so that a dense, flat model still loads promptly. */
const MAX_TESTS = 2e7;

interface Flat {
  readonly offset: number;
  /** Three corners, projected along the normal's largest axis, anticlockwise. */
  readonly corners: number[];
  readonly left: number;
  readonly right: number;
  /** Bit 1 if it is seen from the front, bit 2 from the back. */
  readonly seenFrom: number;
}

/** Whether an edge of `a` has all of `b` on its outer side. Touching counts as apart. */
function separates(a: number[], b: number[], slack: number): boolean {
  for (let i = 0; i < 6; i += 2) {
    const [dx, dy] = [a[(i + 2) % 6] - a[i], a[(i + 3) % 6] - a[i + 1]];
    const inside = (k: number) => dx * (b[k + 1] - a[i + 1]) - dy * (b[k] - a[i]);
    if (Math.max(inside(0), inside(2), inside(4)) <= slack * Math.hypot(dx, dy)) return true;
  }
  return false;
}

/** Finds overlapping triangles that lie in one plane and face the same way. `mesh.matrix` places each mesh. */
export function findCoplanar(meshes: readonly Mesh[], radius: number): { pairs: number; names: string[] } {
  const byDirection = new Map<number, (Flat & { name: string })[]>();
  const [triangle, normal, matrix] = [new Triangle(), new Vector3(), new Matrix4()];
  const points = [triangle.a, triangle.b, triangle.c];
  for (const mesh of meshes) {
    const { index, attributes } = mesh.geometry;
    const count = index?.count ?? attributes.position.count;
    for (let instance = 0; instance < (mesh instanceof InstancedMesh ? mesh.count : 1); instance++) {
      if (mesh instanceof InstancedMesh) mesh.getMatrixAt(instance, matrix);
      else matrix.identity();
      const mirrored = matrix.premultiply(mesh.matrix).determinant() < 0;
      for (let i = 0; i + 2 < count; i += 3) {
        points.forEach((point, k) =>
          point.fromBufferAttribute(attributes.position, index?.getX(i + k) ?? i + k).applyMatrix4(matrix),
        );
        if (triangle.getNormal(normal).lengthSq() === 0) continue;
        const axis = [0, 1, 2].find((k) => Math.abs(normal.getComponent(k)) > 0.57) as number;
        const flipped = normal.getComponent(axis) < 0;
        if (flipped) normal.negate();
        const corners = (flipped ? points.toReversed() : points).flatMap((p) => [
          p.getComponent((axis + 1) % 3),
          p.getComponent((axis + 2) % 3),
        ]);
        const key = normal
          .toArray()
          .reduce((sum, component) => sum * 4096 + Math.round(2000 * (component + 1)), 0);
        const seenFrom = (mesh.material as Material).side === 2 ? 3 : flipped === mirrored ? 1 : 2;
        const xs = [corners[0], corners[2], corners[4]];
        if (!byDirection.has(key)) byDirection.set(key, []);
        byDirection.get(key)?.push({
          offset: normal.dot(triangle.a),
          corners,
          left: Math.min(...xs),
          right: Math.max(...xs),
          seenFrom,
          name: mesh.name,
        });
      }
    }
  }

  const tolerance = TOLERANCE * radius;
  const names = new Set<string>();
  let [pairs, tests] = [0, 0];
  for (const parallel of byDirection.values()) {
    parallel.sort((a, b) => a.offset - b.offset);
    for (let start = 0, end = 0; start < parallel.length; start = end) {
      while (end < parallel.length && parallel[end].offset - parallel[start].offset <= tolerance) end++;
      const plane = parallel.slice(start, end).sort((a, b) => a.left - b.left);
      plane.forEach((a, i) => {
        for (let k = i + 1; k < plane.length && plane[k].left < a.right && tests++ < MAX_TESTS; k++) {
          const b = plane[k];
          if (
            !(a.seenFrom & b.seenFrom) ||
            separates(a.corners, b.corners, 20 * tolerance) ||
            separates(b.corners, a.corners, 20 * tolerance)
          )
            continue;
          pairs++;
          names.add(a.name).add(b.name);
        }
      });
    }
  }
  return { pairs, names: [...names] };
}
