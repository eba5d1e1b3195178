import {
  DoubleSide,
  InstancedMesh,
  Matrix4,
  Triangle,
  Vector3,
  type Material,
  type Mesh,
  type Object3D,
} from 'three';
import { vertexErrorOf } from '../../../common/vertexError.js';

/** Bounds the search, so that a dense, flat model still loads promptly. */
const MAX_TESTS = 2e7;
/** Normals are sorted into this many steps from −1 to 1 on each axis. Odd, so that 0 lies within a step. */
const DIRECTIONS = 201;
/** What float64 loses of a coordinate while the model is put together. */
const FLOAT64_SHARE = 1e-13;

/** A triangle, seen along the axis that is closest to its normal. */
interface PlanarTriangle {
  /** Three corners, anticlockwise: two coordinates across that axis, and the height along it. */
  readonly corners: number[];
  readonly left: number;
  readonly right: number;
  readonly area: number;
  /** The range that it may take up along its family's normal. */
  readonly low: number;
  readonly high: number;
  /** How far rounding may have moved it: along the axis, and across it. */
  readonly error: number;
  readonly slack: number;
  /** Bit 1 if it is seen from the front, bit 2 from the back. */
  readonly seenFrom: number;
  readonly name: string;
}

/** Calls back with the matrix that places an object, or each of its instances. The matrix may be changed. */
export function eachPlacement(object: Object3D, visit: (matrix: Matrix4) => void): void {
  const matrix = new Matrix4();
  if (!(object instanceof InstancedMesh)) return visit(matrix.copy(object.matrix));
  for (let i = 0; i < object.count; i++) visit(object.getMatrixAt(i, matrix).premultiply(object.matrix));
}

/** Twice the area between the edge of `a` that starts at `i` and the corner of `b` at `k`; positive inside. */
function inside(a: number[], i: number, b: number[], k: number): number {
  const j = (i + 3) % 9;
  return (a[j] - a[i]) * (b[k + 1] - a[i + 1]) - (a[j + 1] - a[i + 1]) * (b[k] - a[i]);
}

/** Whether an edge of `a` has all of `b` on its outer side. Touching counts as apart. */
function separates(a: number[], b: number[], slack: number): boolean {
  for (let i = 0; i < 9; i += 3) {
    const length = Math.hypot(a[(i + 3) % 9] - a[i], a[(i + 4) % 9] - a[i + 1]);
    if (Math.max(inside(a, i, b, 0), inside(a, i, b, 3), inside(a, i, b, 6)) <= slack * length) return true;
  }
  return false;
}

/** Whether the corners of `small` lie in the plane of `large`, which is less sure the further out they are. */
function liesIn(small: PlanarTriangle, large: PlanarTriangle): boolean {
  return [0, 3, 6].every((k) => {
    let [height, doubt] = [0, 0];
    for (let i = 0; i < 9; i += 3) {
      const weight = inside(large.corners, i, small.corners, k) / large.area;
      height += weight * large.corners[((i + 6) % 9) + 2];
      doubt += Math.abs(weight) * large.error;
    }
    return Math.abs(height - small.corners[k + 2]) < doubt + small.error;
  });
}

function overlap(a: PlanarTriangle, b: PlanarTriangle): boolean {
  const slack = 4 * (a.slack + b.slack);
  return (
    (a.seenFrom & b.seenFrom) !== 0 &&
    !separates(a.corners, b.corners, slack) &&
    !separates(b.corners, a.corners, slack) &&
    (a.area < b.area ? liesIn(a, b) : liesIn(b, a))
  );
}

/** Every triangle, in families that face nearly the same way. */
function groupByNormal(meshes: readonly Mesh[]): PlanarTriangle[][] {
  const families = new Map<number, { normal: Vector3; axis: number; triangles: PlanarTriangle[] }>();
  const [triangle, normal] = [new Triangle(), new Vector3()];
  const points = [triangle.a, triangle.b, triangle.c];
  const mainAxis = () => [0, 1, 2].find((k) => Math.abs(normal.getComponent(k)) > 0.57) as number;
  for (const mesh of meshes) {
    const { index, attributes } = mesh.geometry;
    const stored = vertexErrorOf(mesh);
    const isDouble = (mesh.material as Material).side === DoubleSide;
    eachPlacement(mesh, (matrix) => {
      const mirrored = matrix.determinant() < 0;
      const steps = [0, 1, 2].map((k) =>
        new Vector3().setFromMatrixColumn(matrix, k).multiplyScalar(stored[k]),
      );
      const slack = steps.reduce((sum, step) => sum + step.length(), stored[3]);
      for (let i = 0; i + 2 < (index ?? attributes.position).count; i += 3) {
        points.forEach((point, k) =>
          point.fromBufferAttribute(attributes.position, index?.getX(i + k) ?? i + k).applyMatrix4(matrix),
        );
        if (!(triangle.getNormal(normal).lengthSq() > 0)) continue;
        const flipped = normal.getComponent(mainAxis()) < 0;
        if (flipped) normal.negate();
        const key = normal
          .toArray()
          .reduce((sum, each) => sum * 256 + Math.floor((DIRECTIONS * (each + 1)) / 2), 0);
        let family = families.get(key);
        if (!family)
          families.set(key, (family = { normal: normal.clone(), axis: mainAxis(), triangles: [] }));
        const { axis } = family;
        const corners = (flipped ? points.toReversed() : points).flatMap((point) =>
          [1, 2, 3].map((k) => point.getComponent((axis + k) % 3)),
        );
        const least = stored[3] + FLOAT64_SHARE * Math.max(...corners.map(Math.abs));
        const error = steps.reduce((sum, step) => sum + Math.abs(step.dot(normal)), least);
        const offsets = points.map(family.normal.dot, family.normal);
        family.triangles.push({
          corners,
          left: Math.min(corners[0], corners[3], corners[6]),
          right: Math.max(corners[0], corners[3], corners[6]),
          area: inside(corners, 0, corners, 6),
          low: Math.min(...offsets) - error,
          high: Math.max(...offsets) + error,
          error: error / normal.getComponent(axis),
          slack,
          seenFrom: isDouble ? 3 : flipped === mirrored ? 1 : 2,
          name: mesh.name,
        });
      }
    });
  }
  return [...families.values()].map(({ triangles }) => triangles);
}

/** Finds overlapping triangles that lie in one plane and face the same way. `mesh.matrix` places each mesh. */
export function findCoplanar(meshes: readonly Mesh[]): { pairs: number; names: string[] } {
  const names = new Set<string>();
  let [pairs, tests] = [0, 0];
  for (const parallel of groupByNormal(meshes)) {
    parallel.sort((a, b) => a.low - b.low);
    for (let start = 0, end = 0; start < parallel.length; start = end) {
      for (let high = parallel[end++].high; end < parallel.length && parallel[end].low <= high; end++)
        high = Math.max(high, parallel[end].high);
      const layer = parallel.slice(start, end).sort((a, b) => a.left - b.left);
      layer.forEach((a, i) => {
        for (let k = i + 1; k < layer.length && layer[k].left < a.right && tests++ < MAX_TESTS; k++) {
          if (!overlap(a, layer[k])) continue;
          pairs++;
          names.add(a.name).add(layer[k].name);
        }
      });
    }
  }
  return { pairs, names: [...names] };
}
