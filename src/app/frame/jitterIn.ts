import { InstancedMesh, Matrix4, Sphere, Vector3, type Mesh } from 'three';
import { DEGREE } from '../../common/maths.js';
import { roundingOf } from '../../common/vertexError.js';
import { floatSpacing } from '../../library/tools.js';
import type { Viewpoint } from '../world/Viewpoint.js';
import type { PaneDescription } from './FrameDescription.js';

/**
 * How many of float32's steps a vertex may be off under `origin=earth`. Each of two matrices is rounded, and so is each
 * sum of each product. In random places on Earth the median is half a step, and the most in a million is 2.8.
 */
export const EARTH_ORIGIN_STEPS = 3;
/** Rounding to a grid moves a point by at most half the diagonal of a cell. */
const STORAGE_STEPS = Math.sqrt(3) / 2;
/** In pixels. A file's rounding is left out of a label while it is less than this. */
const MIN_SHOWN = 0.5;

const [toView, instance, point, sphere] = [new Matrix4(), new Matrix4(), new Vector3(), new Sphere()];

/** The least distance, along the view axis, of a mesh's vertices that are in the picture, if that is under `limit`. */
function nearestVertex(mesh: Mesh, { camera }: Viewpoint, near: number, limit: number): number {
  const { geometry } = mesh;
  const { position } = geometry.attributes;
  const tanY = Math.tan((camera.fov * DEGREE) / 2);
  const tanX = tanY * camera.aspect;
  if (!geometry.boundingSphere) geometry.computeBoundingSphere();
  for (let i = 0; i < mesh.count; i++) {
    toView.multiplyMatrices(camera.matrixWorldInverse, mesh.matrixWorld);
    if (mesh instanceof InstancedMesh) toView.multiply(mesh.getMatrixAt(i, instance));
    sphere.copy(geometry.boundingSphere as Sphere).applyMatrix4(toView);
    if (-sphere.center.z - sphere.radius >= limit) continue;
    for (let k = 0; k < position.count; k++) {
      const { x, y, z } = point.fromBufferAttribute(position, k).applyMatrix4(toView);
      if (-z > near && -z < limit && Math.abs(x) < -z * tanX && Math.abs(y) < -z * tanY) limit = -z;
    }
  }
  return limit;
}

/**
 * How far float32 may have moved a pane's vertices, in pixels: by `origin=earth`, or in a file with a large offset.
 * Null if neither matters. The meshes must be placed around the viewpoint.
 */
export function jitterIn(pane: PaneDescription, meshes: readonly Mesh[], view: Viewpoint): number | null {
  const isNaive = pane.origin === 'earth';
  const byOrigin = isNaive ? EARTH_ORIGIN_STEPS * floatSpacing(view.eye.length()) : 0;
  const focalLength = pane.sceneLayout.detail.height / (2 * Math.tan((view.camera.fov * DEGREE) / 2));
  const least = isNaive ? 0 : MIN_SHOWN;
  let pixels = least;
  for (const mesh of meshes) {
    const atOneMetre = focalLength * (byOrigin + STORAGE_STEPS * roundingOf(mesh, mesh.matrixWorld));
    if (atOneMetre === 0) continue;
    const limit = atOneMetre / pixels;
    const nearest = nearestVertex(mesh, view, pane.range.near, limit);
    if (nearest < limit) pixels = atOneMetre / nearest;
  }
  return isNaive || pixels > least ? Number(pixels.toPrecision(2)) : null;
}
