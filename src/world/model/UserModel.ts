import {
  Box3,
  DirectionalLight,
  Euler,
  Group,
  InstancedMesh,
  Matrix4,
  Mesh,
  MeshStandardMaterial,
  Quaternion,
  Texture,
  Vector2,
  Vector3,
} from 'three';
import { InputError } from '../../precision/InputError.js';
import { formatDistance } from '../../precision/units.js';
import type { Environment } from '../Environment.js';
import type { Viewpoint } from '../Viewpoint.js';
import type { Guest } from '../World.js';
import { eachPlacement, findCoplanar } from './coplanar.js';
import { boundsOf, freeze, type Piece } from './freeze.js';
import { checkTriangles } from './manifest.js';
import type { ReadModel } from './readModel.js';
import { studioSurroundings } from './studioLight.js';

/** Radii, in metres, that are taken at their word. Others are scaled by a power of ten to come within them. */
const PLAUSIBLE = { least: 0.02, most: 2500 };
/** After the city and before the sea, among the opaque things. */
const DRAW_ORDER = 1.5;
/** The key light of the studio, in the camera's axes. */
const KEY_LIGHT = new Vector3(-0.55, 0.6, 0.58);
/** The studio stays level while the camera looks down at the model. */
const STUDIO_TILT = new Quaternion().setFromAxisAngle(new Vector3(1, 0, 0), 0.5);

/** One for all models, since three.js takes a while to blur it for rough materials. */
const surroundings = studioSurroundings();
const turn = new Quaternion();
const scaling = new Matrix4();

/** A user's glTF scene: still, centred, upright along z, and in the file's own unit until it is placed. */
export class UserModel implements Guest {
  readonly name: string;
  readonly root = new Group();
  readonly meshes: Mesh[];
  readonly centre = new Vector3();
  readonly coplanarPairs: number;
  /** The radius in the file's unit, and the metres that one of those is guessed to be. */
  private readonly size: number;
  private readonly guess: number;
  private readonly remarks: string[];
  private readonly pieces: Piece[];
  /** Each mesh's rounding of its place, in the file's unit. */
  private readonly placementGrains: number[];
  private readonly frame = new Matrix4();
  private readonly placed = new Matrix4();
  private readonly key = new DirectionalLight(0xfff6e8, 1.2);
  private readonly surroundingsTurn = new Euler();

  constructor({ name, scene, notes }: ReadModel) {
    this.name = name;
    this.remarks = [...notes];
    const pieces = (this.pieces = freeze(scene));
    this.meshes = pieces.filter((piece): piece is Piece & Mesh => piece instanceof Mesh);
    const trianglesOf = (mesh: Mesh) =>
      (mesh.count * (mesh.geometry.index ?? mesh.geometry.attributes.position).count) / 3;
    checkTriangles(
      name,
      this.meshes.reduce((sum, mesh) => sum + trianglesOf(mesh), 0),
    );
    if (pieces.length === 0) throw new InputError(`"${name}" has nothing to draw.`);
    if (this.meshes.length < pieces.length)
      this.remarks.push('Its points and lines are drawn, but not counted.');

    const bounds = pieces.reduce((box, piece) => box.union(boundsOf(piece)), new Box3());
    const size = (this.size = bounds.getSize(new Vector3()).length() / 2);
    if (!(size > 0 && size < Infinity))
      throw new InputError(`"${name}" has no size, or vertices that are not numbers.`);
    const earthCentred = this.standUp(bounds.getCenter(new Vector3()));
    const plausible = earthCentred || (size >= PLAUSIBLE.least && size <= PLAUSIBLE.most);
    this.guess = plausible ? 1 : Number(`1e${Math.round(Math.log10(12 / size))}`);
    this.coplanarPairs = this.reportCoplanar();
    this.placementGrains = this.meshes.map((mesh) => mesh.userData.grain[3] as number);

    pieces.forEach((piece, i) => {
      // A fixed order, the same in the picture and in its measurement; three.js sorts the blended ones itself.
      piece.renderOrder = piece.material.transparent ? 6 : DRAW_ORDER + i * 1e-7;
      piece.userData.isGuest = true;
      if (piece.material instanceof MeshStandardMaterial)
        Object.assign(piece.material, { envMap: surroundings, envMapRotation: this.surroundingsTurn });
      this.root.add(piece);
    });
    this.root.add(this.key);
  }

  /** Here and below, `unit` is the metres in one of the file's units, or null for the guess. */
  radiusIn(unit: number | null): number {
    return this.size * (unit ?? this.guess);
  }

  /** What the user should know about how it was read. */
  notesIn(unit: number | null): string[] {
    if (unit !== null || this.guess === 1) return this.remarks;
    return [
      ...this.remarks,
      `At ${formatDistance(2 * this.size)} across it is probably not in metres, so it was scaled by ${this.guess}. ` +
        'To overrule that, pass --unit m, or choose the Unit in the panel.',
    ];
  }

  /** `frame` is its place and turn, Earth-centred. */
  arrange(frame: Matrix4, unit: number | null): void {
    const scale = unit ?? this.guess;
    this.frame.multiplyMatrices(frame, scaling.makeScale(scale, scale, scale));
    this.centre.setFromMatrixPosition(frame);
    for (let i = 0; i < this.meshes.length; i++)
      this.meshes[i].userData.grain[3] = scale * this.placementGrains[i];
  }

  /** The tangents of the angles that it reaches to either side, across and up, when `toView` places it. */
  spread(toView: Matrix4, unit: number | null): Vector2 {
    const scale = unit ?? this.guess;
    const scaled = toView.clone().scale(new Vector3(scale, scale, scale));
    const [spread, point] = [new Vector2(), new Vector3()];
    for (const piece of this.pieces) {
      const { position } = piece.geometry.attributes;
      eachPlacement(piece, (matrix) => {
        matrix.premultiply(scaled);
        for (let i = 0; i < position.count; i++) {
          const { x, y, z } = point.fromBufferAttribute(position, i).applyMatrix4(matrix);
          spread.set(Math.max(spread.x, Math.abs(x / z)), Math.max(spread.y, Math.abs(y / z)));
        }
      });
    }
    return spread;
  }

  place(view: Viewpoint, environment: Environment | null): void {
    const { quaternion } = view.camera;
    view.relative(this.frame, this.placed);
    for (let i = 0; i < this.pieces.length; i++)
      this.pieces[i].matrixWorld.multiplyMatrices(this.placed, this.pieces[i].matrix);
    if (environment) this.key.position.copy(environment.uniforms.sun.value);
    else this.key.position.copy(KEY_LIGHT).applyQuaternion(quaternion);
    this.surroundingsTurn.setFromQuaternion(turn.multiplyQuaternions(quaternion, STUDIO_TILT));
  }

  dispose(): void {
    for (const piece of this.pieces) {
      for (const value of Object.values(piece.material)) if (value instanceof Texture) value.dispose();
      piece.material.dispose();
      piece.geometry.dispose();
      if (piece instanceof InstancedMesh) piece.dispose();
    }
  }

  /** Centres the pieces and stands them up along z. Returns whether they were Earth-centred. */
  private standUp(centre: Vector3): boolean {
    const earthCentred = Math.abs(centre.length() - 6.37e6) < 1e5 && this.size < 1e5;
    if (earthCentred) this.remarks.push('It has Earth-centred coordinates, so it was stood upright.');
    const up = earthCentred ? centre.clone().normalize() : new Vector3(0, 1, 0);
    const rotation = new Matrix4().makeRotationFromQuaternion(
      turn.setFromUnitVectors(up, new Vector3(0, 0, 1)),
    );
    const shift = new Matrix4().makeTranslation(centre.negate());
    for (const piece of this.pieces) piece.matrix.premultiply(shift).premultiply(rotation);
    return earthCentred;
  }

  private reportCoplanar(): number {
    const { pairs, names } = findCoplanar(this.meshes);
    const where = names.slice(0, 4).map((each) => `"${each}"`);
    if (pairs > 0) {
      this.remarks.push(
        `${pairs} ${pairs > 1 ? 'pairs' : 'pair'} of faces in ${where.join(', ')} overlap and are exactly coplanar. ` +
          'No depth buffer cures that: move one face, remove it, or give it a polygonOffset.',
      );
    }
    return pairs;
  }
}
