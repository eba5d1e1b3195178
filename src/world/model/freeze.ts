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
import { placementGrain, storageGrain } from '../grain.js';

/** Something to draw, placed in the model by its `matrix`. */
export type Piece = Object3D & { geometry: BufferGeometry; material: Material };

interface Still {
  readonly geometry: BufferGeometry;
  /** What was taken off its vertices. */
  readonly centre: Vector3;
  readonly grain: number[];
}

/** Instances keep their order unless they change hands more often than this. */
const MOST_RUNS = 64;
const MIRROR = new Matrix4().makeScale(-1, 1, 1);

/** 1 or −1 by whether a matrix mirrors; 0 if it flattens. */
function handedness(matrix: Matrix4): number {
  const [x, y, z] = [0, 1, 2].map((column) => new Vector3().setFromMatrixColumn(matrix, column).normalize());
  const volume = x.cross(y).dot(z);
  return Math.abs(volume) > 1e-9 ? Math.sign(volume) : 0;
}

/** As scans are. They need no normals, which would treble their size. */
const isUnlit = ({ material }: Piece) => 'isMeshBasicMaterial' in material;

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

/** Where to store things from that lie in a box, and reach `beyond` it. */
function originFor(box: Box3, beyond = 0): Vector3 {
  const centre = box.getCenter(new Vector3());
  // Near their own origin they are left exactly as they are: subtracting would round them anew.
  if (centre.length() < 4 * (box.getSize(new Vector3()).length() + beyond)) return centre.set(0, 0, 0);
  return centre.set(Math.fround(centre.x), Math.fround(centre.y), Math.fround(centre.z));
}

/**
 * A node's geometry, skinned and morphed as it stands, with its vertices stored from their own centre.
 * Earth-centred coordinates would otherwise be rounded to half a metre again on the GPU.
 */
function stillOf(source: Piece): Still {
  const { position } = source.geometry.attributes;
  const point = new Vector3();
  const read = (i: number) =>
    source instanceof Mesh ? source.getVertexPosition(i, point) : point.fromBufferAttribute(position, i);
  const box = new Box3();
  for (let i = 0; i < position.count; i++) box.expandByPoint(read(i));
  const centre = originFor(box);
  const array = new Float32Array(3 * position.count);
  for (let i = 0; i < position.count; i++)
    read(i)
      .sub(centre)
      .toArray(array, 3 * i);
  let geometry = source.geometry.clone().setAttribute('position', new BufferAttribute(array, 3));
  geometry.morphAttributes = {};
  // three.js would take flat normals from view-space derivatives, which far away are float32 noise.
  if (source instanceof Mesh && !geometry.attributes.normal && !isUnlit(source))
    geometry = withFlatNormals(geometry);
  geometry.userData = {};
  return { geometry: withBounds(geometry), centre, grain: storageGrain(box) };
}

function single(source: Piece, { geometry, grain }: Still, matrix: Matrix4): Piece {
  const Kind = [LineSegments, LineLoop, Line, Points].find((kind) => source instanceof kind) ?? Mesh;
  const piece: Piece = new (Kind as typeof Mesh)(geometry, source.material);
  piece.matrix.copy(matrix);
  piece.userData.grain = grain;
  if (Kind !== Mesh || handedness(matrix) !== 0) return piece;
  // A matrix that flattens has no normal matrix and no handedness, so it is applied to the vertices.
  const flat = geometry.clone();
  flat.attributes.position.applyMatrix4(matrix.clone().setPosition(0, 0, 0));
  piece.geometry = withBounds(withFlatNormals(flat));
  piece.matrix.identity().copyPosition(matrix);
  piece.userData.grain = storageGrain(piece.geometry.boundingBox as Box3);
  return piece;
}

/** three.js turns the faces of a mirrored mesh round, but not those of a mirrored instance. So those get a mesh. */
function instanced(source: InstancedMesh & Piece, still: Still, shift: Matrix4): Piece[] {
  const matrixOf = (i: number) =>
    new Matrix4().fromArray(source.instanceMatrix.array, 16 * i).multiply(shift);
  const isFlattened = handedness(source.matrixWorld) === 0;
  const hands = Int8Array.from({ length: source.count }, (_, i) =>
    isFlattened ? 0 : handedness(matrixOf(i)),
  );
  const order = [...hands.keys()].filter((i) => matrixOf(i).getMaxScaleOnAxis() > 0);
  const startsRun = (i: number, k: number) => k === 0 || hands[i] !== hands[order[k - 1]];
  if (order.filter(startsRun).length > MOST_RUNS) order.sort((a, b) => hands[a] - hands[b]);
  const runs: number[][] = [];
  order.forEach((i, k) => (startsRun(i, k) ? runs.push([i]) : runs[runs.length - 1].push(i)));

  const colour = new Color();
  return runs.flatMap((run): Piece[] => {
    if (hands[run[0]] === 0) {
      return run.map((i) => {
        const piece = single(source, still, matrixOf(i).premultiply(source.matrixWorld));
        if (source.instanceColor) {
          piece.material = source.material.clone();
          (piece.material as MeshStandardMaterial).color.multiply(source.getColorAt(i, colour));
        }
        return piece;
      });
    }
    const turn = hands[run[0]] < 0 ? MIRROR : new Matrix4();
    const piece = new InstancedMesh(still.geometry, source.material as Material, run.length);
    const places = new Box3();
    for (const i of run) places.expandByPoint(new Vector3().setFromMatrixPosition(matrixOf(i)));
    const toRun = new Matrix4()
      .makeTranslation(originFor(places, still.geometry.boundingSphere?.radius))
      .multiply(turn);
    const fromRun = toRun.clone().invert();
    run.forEach((i, k) => {
      piece.setMatrixAt(k, matrixOf(i).premultiply(fromRun));
      if (source.instanceColor) piece.setColorAt(k, source.getColorAt(i, colour));
    });
    piece.matrix.multiplyMatrices(source.matrixWorld, toRun);
    piece.computeBoundingBox();
    piece.userData.grain = still.grain;
    return [piece];
  });
}

/** The box around a piece, in the model's coordinates. */
export function boundsOf(piece: Piece): Box3 {
  const own = (piece instanceof InstancedMesh ? piece.boundingBox : piece.geometry.boundingBox) as Box3;
  return own.clone().applyMatrix4(piece.matrix);
}

/** Still copies of all that a scene draws, in its own order. */
export function freeze(scene: Object3D): Piece[] {
  const stills = new Map<string, Still>();
  const pieces: Piece[] = [];
  scene.updateMatrixWorld(true);
  scene.traverse((node) => {
    const source = node as Piece;
    if (!source.geometry?.attributes.position?.count || source.matrixWorld.getMaxScaleOnAxis() === 0) return;
    const deforms = 'isSkinnedMesh' in source || 'position' in source.geometry.morphAttributes;
    const key = `${source.geometry.id} ${isUnlit(source)}`;
    const still = (!deforms && stills.get(key)) || stillOf(source);
    if (!deforms) stills.set(key, still);
    const shift = new Matrix4().makeTranslation(still.centre);
    const made =
      source instanceof InstancedMesh
        ? instanced(source as InstancedMesh & Piece, still, shift)
        : [single(source, still, shift.premultiply(source.matrixWorld))];
    for (const piece of made) {
      const origin = new Vector3().setFromMatrixPosition(source.matrixWorld);
      const reach = source instanceof InstancedMesh ? boundsOf(piece).max.length() : origin.length();
      piece.userData.grain = [...(piece.userData.grain as number[]), placementGrain(reach)];
      if (piece instanceof Mesh && 'flatShading' in piece.material) piece.material.flatShading = false;
      piece.name = source.userData.name ?? source.name;
      piece.matrixAutoUpdate = piece.matrixWorldAutoUpdate = false;
      pieces.push(piece);
    }
  });
  return pieces;
}

export function disposePiece(piece: Piece): void {
  // All guests share one envMap.
  for (const [name, value] of Object.entries(piece.material))
    if (value instanceof Texture && name !== 'envMap') value.dispose();
  if (!piece.material.userData.isShared) piece.material.dispose();
  piece.geometry.dispose();
  if (piece instanceof InstancedMesh) piece.dispose();
}
