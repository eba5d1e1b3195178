import {
  Box3,
  BufferAttribute,
  Color,
  InstancedMesh,
  Line,
  LineLoop,
  LineSegments,
  Matrix4,
  Mesh,
  Points,
  Texture,
  Vector3,
  type BufferGeometry,
  type Material,
  type MeshStandardMaterial,
  type Object3D,
} from 'three';
import { placementError, roundingOf, storageError } from '../../common/vertexError.js';
import { storeFromOwnOrigins } from './storeFromOwnOrigins.js';

/** Something to draw, placed in the model by its `matrix`. */
export type ModelPrimitive = Object3D & { geometry: BufferGeometry; material: Material };

interface BakedGeometry {
  readonly geometry: BufferGeometry;
  readonly vertexError: number[];
}

/** Instances keep their order unless they change hands more often than this. */
const MAX_RUNS = 64;
const MIRROR = new Matrix4().makeScale(-1, 1, 1);

/** 1 or −1 by whether a matrix mirrors; 0 if it flattens. */
function handedness(matrix: Matrix4): number {
  const [x, y, z] = [0, 1, 2].map((column) => new Vector3().setFromMatrixColumn(matrix, column).normalize());
  const volume = x.cross(y).dot(z);
  return Math.abs(volume) > 1e-9 ? Math.sign(volume) : 0;
}

/** As scans are. They need no normals, which would treble their size. */
const isUnlit = ({ material }: ModelPrimitive) => 'isMeshBasicMaterial' in material;

function withBounds(geometry: BufferGeometry): BufferGeometry {
  geometry.computeBoundingBox();
  geometry.computeBoundingSphere();
  return geometry;
}

function withFlatNormals(geometry: BufferGeometry): BufferGeometry {
  const flat = geometry.index ? geometry.toNonIndexed() : geometry;
  flat.deleteAttribute('normal').deleteAttribute('tangent').computeVertexNormals();
  return flat;
}

/** A node's geometry, skinned and morphed as it stands. */
function bakeGeometry(source: ModelPrimitive): BakedGeometry {
  const { position } = source.geometry.attributes;
  const point = new Vector3();
  const read = (i: number) =>
    source instanceof Mesh ? source.getVertexPosition(i, point) : point.fromBufferAttribute(position, i);
  const array = new Float32Array(3 * position.count);
  for (let i = 0; i < position.count; i++) read(i).toArray(array, 3 * i);
  let geometry = source.geometry.clone().setAttribute('position', new BufferAttribute(array, 3));
  geometry.morphAttributes = {};
  // three.js would take flat normals from view-space derivatives, which far away are float32 noise.
  if (source instanceof Mesh && !geometry.attributes.normal && !isUnlit(source))
    geometry = withFlatNormals(geometry);
  geometry.userData = {};
  return { geometry: withBounds(geometry), vertexError: storageError(geometry.boundingBox as Box3) };
}

function single(
  source: ModelPrimitive,
  { geometry, vertexError }: BakedGeometry,
  matrix: Matrix4,
): ModelPrimitive {
  const Kind = [LineSegments, LineLoop, Line, Points].find((kind) => source instanceof kind) ?? Mesh;
  const drawable: ModelPrimitive = new (Kind as typeof Mesh)(geometry, source.material);
  drawable.matrix.copy(matrix);
  drawable.userData.vertexError = vertexError;
  return drawable;
}

/** A matrix that flattens has no normal matrix and no handedness, so it is applied to the vertices. */
function applyFlattening(drawable: ModelPrimitive): void {
  const matrix = drawable.matrix.clone();
  const flat = drawable.geometry.clone();
  flat.attributes.position.applyMatrix4(matrix.clone().setPosition(0, 0, 0));
  drawable.geometry = withBounds(withFlatNormals(flat));
  drawable.matrix.identity().copyPosition(matrix);
  drawable.userData.vertexError.splice(0, 3, ...storageError(drawable.geometry.boundingBox as Box3));
}

/** three.js turns the faces of a mirrored mesh round, but not those of a mirrored instance. So those get a mesh. */
function instanced(source: InstancedMesh & ModelPrimitive, baked: BakedGeometry): ModelPrimitive[] {
  const matrixOf = (i: number) => new Matrix4().fromArray(source.instanceMatrix.array, 16 * i);
  const isFlattened = handedness(source.matrixWorld) === 0;
  const handednesses = Int8Array.from({ length: source.count }, (_, i) =>
    isFlattened ? 0 : handedness(matrixOf(i)),
  );
  const order = [...handednesses.keys()].filter((i) => matrixOf(i).getMaxScaleOnAxis() > 0);
  const startsRun = (i: number, k: number) => k === 0 || handednesses[i] !== handednesses[order[k - 1]];
  if (order.filter(startsRun).length > MAX_RUNS) order.sort((a, b) => handednesses[a] - handednesses[b]);
  const runs: number[][] = [];
  order.forEach((i, k) => (startsRun(i, k) ? runs.push([i]) : runs[runs.length - 1].push(i)));

  const colour = new Color();
  return runs.flatMap((run): ModelPrimitive[] => {
    if (handednesses[run[0]] === 0) {
      return run.map((i) => {
        const drawable = single(source, baked, matrixOf(i).premultiply(source.matrixWorld));
        if (source.instanceColor) {
          drawable.material = source.material.clone();
          (drawable.material as MeshStandardMaterial).color.multiply(source.getColorAt(i, colour));
        }
        return drawable;
      });
    }
    const turn = handednesses[run[0]] < 0 ? MIRROR : new Matrix4();
    const drawable = new InstancedMesh(baked.geometry, source.material as Material, run.length);
    run.forEach((i, k) => {
      drawable.setMatrixAt(k, matrixOf(i).premultiply(turn));
      if (source.instanceColor) drawable.setColorAt(k, source.getColorAt(i, colour));
    });
    drawable.matrix.multiplyMatrices(source.matrixWorld, turn);
    drawable.computeBoundingBox();
    drawable.userData.vertexError = baked.vertexError;
    return [drawable];
  });
}

/** The box around a drawable, in the model's coordinates. */
export function boundsOf(drawable: ModelPrimitive): Box3 {
  const own = (
    drawable instanceof InstancedMesh ? drawable.boundingBox : drawable.geometry.boundingBox
  ) as Box3;
  return own.clone().applyMatrix4(drawable.matrix);
}

/** How coarsely some drawables were stored because they are far from their origin, in the model's unit. */
export const storedStepOf = (drawables: readonly ModelPrimitive[]) =>
  drawables.reduce((most, drawable) => Math.max(most, roundingOf(drawable, drawable.matrix)), 0);

/** Copies, in their present pose, of all that a scene draws, in its own order, each stored from a nearby origin. */
export function bake(scene: Object3D): ModelPrimitive[] {
  const bakedByKey = new Map<string, BakedGeometry>();
  const drawables: ModelPrimitive[] = [];
  scene.updateMatrixWorld(true);
  scene.traverse((node) => {
    const source = node as ModelPrimitive;
    if (!source.geometry?.attributes.position?.count || source.matrixWorld.getMaxScaleOnAxis() === 0) return;
    const deforms = 'isSkinnedMesh' in source || 'position' in source.geometry.morphAttributes;
    const key = `${source.geometry.id} ${isUnlit(source)}`;
    const baked = (!deforms && bakedByKey.get(key)) || bakeGeometry(source);
    if (!deforms) bakedByKey.set(key, baked);
    const made =
      source instanceof InstancedMesh
        ? instanced(source as InstancedMesh & ModelPrimitive, baked)
        : [single(source, baked, source.matrixWorld)];
    for (const drawable of made) {
      const origin = new Vector3().setFromMatrixPosition(source.matrixWorld);
      const reach = source instanceof InstancedMesh ? boundsOf(drawable).max.length() : origin.length();
      drawable.userData.vertexError = [...(drawable.userData.vertexError as number[]), placementError(reach)];
      if (drawable instanceof Mesh && 'flatShading' in drawable.material)
        drawable.material.flatShading = false;
      drawable.name = source.name;
      drawable.matrixAutoUpdate = drawable.matrixWorldAutoUpdate = false;
      drawable.matrixWorld.copy(drawable.matrix);
      drawables.push(drawable);
    }
  });
  storeFromOwnOrigins(drawables);
  for (const drawable of drawables)
    if (drawable instanceof Mesh && handedness(drawable.matrix) === 0) applyFlattening(drawable);
  return drawables;
}

export function disposeDrawable(drawable: ModelPrimitive): void {
  // All content shares one envMap.
  for (const [name, value] of Object.entries(drawable.material))
    if (value instanceof Texture && name !== 'envMap') value.dispose();
  if (!drawable.material.userData.isShared) drawable.material.dispose();
  drawable.geometry.dispose();
  if (drawable instanceof InstancedMesh) drawable.dispose();
}
