import {
  Box3,
  BufferAttribute,
  DirectionalLight,
  Group,
  HemisphereLight,
  InstancedMesh,
  Line,
  LineLoop,
  LineSegments,
  Matrix4,
  Mesh,
  MeshStandardMaterial,
  Points,
  Quaternion,
  Texture,
  Vector3,
  type BufferGeometry,
  type Material,
  type Object3D,
} from 'three';
import { InputError } from '../../precision/InputError.js';
import { formatDistance } from '../../precision/units.js';
import { CITY_FRAME } from '../city/CityLayout.js';
import type { Environment } from '../Environment.js';
import type { Viewpoint } from '../Viewpoint.js';
import type { Guest } from '../World.js';
import { findCoplanar } from './coplanar.js';
import { checkTriangles } from './manifest.js';

type Piece = Object3D & { geometry: BufferGeometry; material: Material };

/** Radii, in metres, that are taken at their word. Others are scaled by a power of ten to come within them. */
const PLAUSIBLE = { least: 0.02, most: 2500 };
/** After the city and before the sea, among the opaque things. */
const DRAW_ORDER = 1.5;

/**
 * A still copy of a node, skinned and morphed as it stands, with its vertices stored from their own
 * centre. Earth-centred coordinates would otherwise be rounded to half a metre again on the GPU.
 */
function freeze(
  source: Piece,
  done: Map<BufferGeometry, { geometry: BufferGeometry; centre: Vector3 }>,
): Piece {
  const deforms = 'isSkinnedMesh' in source || 'position' in source.geometry.morphAttributes;
  let still = deforms ? undefined : done.get(source.geometry);
  if (!still) {
    const { position } = source.geometry.attributes;
    const point = new Vector3();
    const read = (i: number) =>
      source instanceof Mesh ? source.getVertexPosition(i, point) : point.fromBufferAttribute(position, i);
    const box = new Box3();
    for (let i = 0; i < position.count; i++) box.expandByPoint(read(i));
    const centre = box.getCenter(new Vector3());
    // Near its own origin a mesh is left exactly as it is: subtracting would round its vertices anew.
    if (centre.length() < 4 * box.getSize(point).length()) centre.set(0, 0, 0);
    centre.set(Math.fround(centre.x), Math.fround(centre.y), Math.fround(centre.z));
    const array = new Float32Array(3 * position.count);
    for (let i = 0; i < position.count; i++)
      read(i)
        .sub(centre)
        .toArray(array, 3 * i);
    let geometry = source.geometry.clone().setAttribute('position', new BufferAttribute(array, 3));
    geometry.morphAttributes = {};
    if (source instanceof Mesh && !geometry.attributes.normal) {
      // three.js would take flat normals from view-space derivatives, which far away are float32 noise.
      geometry = geometry.index ? geometry.toNonIndexed() : geometry;
      geometry.computeVertexNormals();
    }
    geometry.userData = {};
    geometry.computeBoundingBox();
    geometry.computeBoundingSphere();
    done.set(source.geometry, (still = { geometry, centre }));
  }
  const shift = new Matrix4().makeTranslation(still.centre);
  let piece: Piece;
  if (source instanceof InstancedMesh) {
    const instanced = new InstancedMesh(still.geometry, source.material, source.count);
    instanced.instanceColor = source.instanceColor;
    const matrix = new Matrix4();
    for (let i = 0; i < source.count; i++)
      instanced.setMatrixAt(i, matrix.fromArray(source.instanceMatrix.array, 16 * i).multiply(shift));
    piece = instanced;
    piece.matrix.copy(source.matrixWorld);
  } else {
    const Kind = [LineSegments, LineLoop, Line, Points].find((kind) => source instanceof kind) ?? Mesh;
    piece = new (Kind as typeof Mesh)(still.geometry, source.material);
    piece.matrix.multiplyMatrices(source.matrixWorld, shift);
  }
  if (piece instanceof Mesh && 'flatShading' in piece.material) piece.material.flatShading = false;
  piece.name = source.userData.name ?? source.name;
  piece.matrixAutoUpdate = piece.matrixWorldAutoUpdate = false;
  return piece;
}

/** A user's glTF scene, floating over the city. */
export class UserModel implements Guest {
  readonly root = new Group();
  readonly meshes: Mesh[];
  readonly centre = new Vector3();
  readonly radius: number;
  readonly coplanarPairs: number;
  /** What the user should know about how it was read. */
  readonly notes: string[] = [];
  private readonly pieces: Piece[] = [];
  private readonly frame: Matrix4;
  private readonly placed = new Matrix4();
  private readonly sun = new DirectionalLight(0xfff6e8, 2.4);

  /** `centreFor` says where in the city a model of some radius goes. */
  constructor(
    readonly name: string,
    scene: Object3D,
    centreFor: (radius: number) => number[],
  ) {
    const { pieces } = this;
    const frozen = new Map();
    scene.updateMatrixWorld(true);
    scene.traverse((node) => {
      if ((node as Piece).geometry?.attributes.position?.count) pieces.push(freeze(node as Piece, frozen));
    });
    this.meshes = pieces.filter((piece): piece is Piece & Mesh => piece instanceof Mesh);
    const trianglesOf = (mesh: Mesh) =>
      (mesh.count * (mesh.geometry.index ?? mesh.geometry.attributes.position).count) / 3;
    checkTriangles(
      name,
      this.meshes.reduce((sum, mesh) => sum + trianglesOf(mesh), 0),
    );
    if (pieces.length === 0) throw new InputError(`"${name}" has nothing to draw.`);

    this.radius = this.normalise();
    const [x, y, z] = centreFor(this.radius);
    this.frame = CITY_FRAME.clone().multiply(new Matrix4().makeTranslation(x, y, z));
    this.centre.setFromMatrixPosition(this.frame);
    const coplanar = findCoplanar(this.meshes, this.radius);
    this.coplanarPairs = coplanar.pairs;
    if (coplanar.pairs > 0) {
      const where = coplanar.names
        .slice(0, 4)
        .map((each) => `"${each}"`)
        .join(', ');
      this.notes.push(
        `${coplanar.pairs} ${coplanar.pairs > 1 ? 'pairs' : 'pair'} of faces in ${where} overlap and are exactly coplanar. ` +
          'No depth buffer cures that: move one face, remove it, or give it a polygonOffset.',
      );
    }

    pieces.forEach((piece, i) => {
      // A fixed order, the same in the picture and in its measurement; three.js sorts the blended ones itself.
      piece.renderOrder = piece.material.transparent ? 6 : DRAW_ORDER + i * 1e-7;
      // With nothing to reflect, a pure metal would be black.
      if (piece.material instanceof MeshStandardMaterial)
        piece.material.metalness = Math.min(piece.material.metalness, 0.5);
    });
    const sky = new HemisphereLight(0xdce8ff, 0x8c8478, 1.5);
    sky.position.setFromMatrixColumn(CITY_FRAME, 2);
    for (const piece of pieces) this.root.add(piece);
    this.root.add(this.sun, sky);
  }

  /** A distance that shows it through an ordinary lens. */
  get usualDistance(): number {
    return Math.max(2.2 * this.radius, 1);
  }

  place(view: Viewpoint, environment: Environment): void {
    view.relative(this.frame, this.placed);
    for (let i = 0; i < this.pieces.length; i++)
      this.pieces[i].matrixWorld.multiplyMatrices(this.placed, this.pieces[i].matrix);
    this.sun.position.copy(environment.uniforms.sun.value);
  }

  dispose(): void {
    for (const piece of this.pieces) {
      for (const value of Object.values(piece.material)) if (value instanceof Texture) value.dispose();
      piece.material.dispose();
      piece.geometry.dispose();
      if (piece instanceof InstancedMesh) piece.dispose();
    }
  }

  private bounds(): Box3 {
    const box = new Box3();
    for (const piece of this.pieces) {
      if (piece instanceof InstancedMesh) piece.computeBoundingBox();
      const own = (piece instanceof InstancedMesh ? piece.boundingBox : piece.geometry.boundingBox) as Box3;
      box.union(own.clone().applyMatrix4(piece.matrix));
    }
    return box;
  }

  /** Centres the pieces, stands them up along z, and returns their radius. */
  private normalise(): number {
    const transform = (matrix: Matrix4) => this.pieces.forEach((piece) => piece.matrix.premultiply(matrix));
    const centre = this.bounds().getCenter(new Vector3());
    transform(new Matrix4().makeTranslation(centre.clone().negate()));
    const size = this.bounds().getSize(new Vector3()).length() / 2;
    if (!(size > 0 && size < Infinity))
      throw new InputError(`"${this.name}" has no size, or vertices that are not numbers.`);

    const earthCentred = Math.abs(centre.length() - 6.37e6) < 1e5 && size < 1e5;
    if (earthCentred)
      this.notes.push('It has Earth-centred coordinates, so it was stood upright and brought to the city.');
    const up = earthCentred ? centre.normalize() : new Vector3(0, 1, 0);
    transform(
      new Matrix4().makeRotationFromQuaternion(new Quaternion().setFromUnitVectors(up, new Vector3(0, 0, 1))),
    );

    const plausible = earthCentred || (size >= PLAUSIBLE.least && size <= PLAUSIBLE.most);
    const scale = plausible ? 1 : 10 ** Math.round(Math.log10(12 / size));
    if (!plausible) {
      this.notes.push(
        `At ${formatDistance(2 * size)} across it is probably not in metres, so it was scaled by ${scale}.`,
      );
      transform(new Matrix4().makeScale(scale, scale, scale));
    }
    return size * scale;
  }
}
