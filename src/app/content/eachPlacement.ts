import { InstancedMesh, Matrix4, type Object3D } from 'three';

/** Calls back with the matrix that places an object, or each of its instances. The matrix may be changed. */
export function eachPlacement(object: Object3D, visit: (matrix: Matrix4) => void): void {
  const matrix = new Matrix4();
  if (!(object instanceof InstancedMesh)) return visit(matrix.copy(object.matrix));
  for (let i = 0; i < object.count; i++) visit(object.getMatrixAt(i, matrix).premultiply(object.matrix));
}
