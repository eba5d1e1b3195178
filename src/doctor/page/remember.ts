import { Matrix4, type BatchedMesh, type InstancedMesh, type Object3D } from 'three';
import { isBatch } from '../../library/jitter/Stored.js';
import { batchedInstancesOf, forgetBatchedBounds } from '../../library/three/batchedMesh.js';

/** Notes all of an object that `recentre` may change, and returns a function that puts it back. */
export function remember(object: Object3D): () => void {
  const { geometry, instanceMatrix, boundingBox, boundingSphere } = object as InstancedMesh;
  const [position, matrix, matrixWorld] = [
    object.position.clone(),
    object.matrix.clone(),
    object.matrixWorld.clone(),
  ];
  const fields = Object.entries({
    geometry,
    instanceMatrix,
    boundingBox: boundingBox?.clone(),
    boundingSphere: boundingSphere?.clone(),
  });
  const restoreBatch = isBatch(object) ? rememberBatch(object) : null;
  return () => {
    Object.assign(object, Object.fromEntries(fields.filter(([, value]) => value)));
    object.position.copy(position);
    object.matrix.copy(matrix);
    object.matrixWorld.copy(matrixWorld);
    restoreBatch?.();
  };
}

function rememberBatch(batch: BatchedMesh): () => void {
  const { position } = batch.geometry.attributes;
  const vertices = position?.array.slice();
  const instances = batchedInstancesOf(batch).map(({ id }) => ({
    id,
    matrix: batch.getMatrixAt(id, new Matrix4()),
  }));
  return () => {
    if (!position) return;
    position.array.set(vertices);
    position.needsUpdate = true;
    forgetBatchedBounds(batch);
    for (const { id, matrix } of instances) batch.setMatrixAt(id, matrix);
  };
}
