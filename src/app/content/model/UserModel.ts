import { Box3, Group, Matrix4, Mesh, Quaternion, Vector2, Vector3 } from 'three';
import { InputError } from '../../../common/InputError.js';
import { placeOf } from '../../world/ellipsoid.js';
import type { UserContent, PlacementOptions, Site } from '../../world/UserContent.js';
import type { Viewpoint } from '../../world/Viewpoint.js';
import { findCoplanar } from '../../../library/tools.js';
import { eachPlacement } from '../eachPlacement.js';
import { PointBounds } from '../PointBounds.js';
import { frontOf } from '../frontOf.js';
import { boundsOf, disposeDrawable, bake, storedStepOf, type ModelPrimitive } from '../bake.js';
import { coarseNote } from '../coarseNote.js';
import { ContentLight } from '../ContentLight.js';
import { checkTriangles } from './manifest.js';
import type { Note } from './Note.js';
import { isOddSize, oddSizeNote } from './oddSize.js';
import type { ReadModel } from './readModel.js';

/** After the city and before the sea, among the opaque things. */
export const DRAW_ORDER = 1.5;
/** After the clouds. */
export const BLENDED_ORDER = 6;
export const POINTS_NOTE = 'Its points and lines are drawn, but not judged.';
/** From a file's axes to the Earth's. By the convention of 3D Tiles, y points to the north pole. */
const TO_EARTH = { y: new Matrix4().makeRotationX(Math.PI / 2), z: new Matrix4() };
/** The heights at which there is land. */
const ON_LAND = { least: -500, most: 9000 };

const onReading = (text: string, remedy?: Note['remedy']): Note => ({ topic: 'reading', text, remedy });

const turn = new Quaternion();
const scaling = new Matrix4();

/** A user's glTF scene: still, centred, upright along z, and in the file's own unit until it is placed. */
export class UserModel implements UserContent {
  readonly kind = 'model';
  readonly name: string;
  readonly root = new Group();
  readonly meshes: Mesh[];
  readonly coplanarPairs: number;
  readonly isSettled = true;
  readonly credits: string[];
  readonly isEarthCentred: boolean;
  readonly front: Vector3 | null;
  /** From its own coordinates back to the file's. */
  private readonly toFile = new Matrix4();
  private readonly sites: Partial<Record<PlacementOptions['up'], Site>> = {};
  /** The radius in the file's unit. */
  private readonly size: number;
  private readonly notes: Note[];
  private readonly drawables: ModelPrimitive[];
  /** Each mesh's rounding of its place, in the file's unit. */
  private readonly placementErrors: number[];
  /** Its middle, Earth-centred. */
  private readonly centre = new Vector3();
  private readonly frame = new Matrix4();
  private readonly placed = new Matrix4();
  private readonly light = new ContentLight();

  constructor({ name, scene, notes, credits }: ReadModel) {
    this.name = name;
    this.credits = credits;
    this.notes = notes.map((text) => onReading(text));
    const drawables = (this.drawables = bake(scene));
    this.meshes = drawables.filter((drawable): drawable is ModelPrimitive & Mesh => drawable instanceof Mesh);
    const trianglesOf = (mesh: Mesh) =>
      (mesh.count * (mesh.geometry.index ?? mesh.geometry.attributes.position).count) / 3;
    checkTriangles(
      name,
      this.meshes.reduce((sum, mesh) => sum + trianglesOf(mesh), 0),
    );
    if (drawables.length === 0) throw new InputError(`"${name}" has nothing to draw.`);
    if (this.hasPointsOrLines) this.notes.push(onReading(POINTS_NOTE));

    const bounds = drawables.reduce((box, drawable) => box.union(boundsOf(drawable)), new Box3());
    const size = (this.size = bounds.getSize(new Vector3()).length() / 2);
    if (!(size > 0 && size < Infinity))
      throw new InputError(`"${name}" has no size, or vertices that are not numbers.`);
    this.isEarthCentred = this.standUp(bounds.getCenter(new Vector3()));
    this.front = this.isEarthCentred ? null : frontOf(drawables);
    this.coplanarPairs = this.reportCoplanar();
    this.placementErrors = this.meshes.map((mesh) => mesh.userData.vertexError[3] as number);

    drawables.forEach((drawable, i) => {
      // A fixed order, the same in the picture and in its measurement; three.js sorts the blended ones itself.
      drawable.renderOrder = drawable.material.transparent ? BLENDED_ORDER : DRAW_ORDER + i * 1e-7;
      drawable.userData.isUserContent = true;
      this.light.setEnvironmentMap(drawable.material);
      this.root.add(drawable);
    });
    this.root.add(this.light);
  }

  get hasPointsOrLines(): boolean {
    return this.meshes.length < this.drawables.length;
  }

  /** A link to such a model always names its unit: see `unitOfStoredLink`. */
  get hasOddSize(): boolean {
    return !this.isEarthCentred && isOddSize(this.size);
  }

  siteFor({ place, up }: PlacementOptions): Site | null {
    return place && this.isEarthCentred ? (this.sites[up] ??= this.locate(up)) : null;
  }

  radiusIn(unit: number): number {
    return this.size * unit;
  }

  /** What the user should know about how it was read. `unit` is null if the user has chosen none. */
  notesIn(unit: number | null, isInPlace = false): Note[] {
    const rounding = coarseNote(storedStepOf(this.drawables) * (unit ?? 1));
    const notes = [...rounding.map((text) => onReading(text)), ...this.notes];
    if (this.isEarthCentred && !isInPlace) {
      return [
        ...notes,
        onReading('It has Earth-centred coordinates, so it was stood upright.', {
          aim: 'see it where it stands on the globe',
          flag: '--in-place',
          control: 'choose Show in place',
        }),
      ];
    }
    return unit === null && this.hasOddSize ? [...notes, ...oddSizeNote(this.size)] : notes;
  }

  setPlacement(frame: Matrix4, unit: number): void {
    this.frame.multiplyMatrices(frame, scaling.makeScale(unit, unit, unit));
    this.centre.setFromMatrixPosition(frame);
    for (let i = 0; i < this.meshes.length; i++)
      this.meshes[i].userData.vertexError[3] = unit * this.placementErrors[i];
  }

  angularExtent(toView: Matrix4, unit: number): Vector2 {
    const scaled = toView.clone().scale(new Vector3(unit, unit, unit));
    const [spread, point] = [new Vector2(), new Vector3()];
    for (const drawable of this.drawables) {
      const { position } = drawable.geometry.attributes;
      eachPlacement(drawable, (matrix) => {
        matrix.premultiply(scaled);
        for (let i = 0; i < position.count; i++) {
          const { x, y, z } = point.fromBufferAttribute(position, i).applyMatrix4(matrix);
          spread.set(Math.max(spread.x, Math.abs(x / z)), Math.max(spread.y, Math.abs(y / z)));
        }
      });
    }
    return spread;
  }

  place(view: Viewpoint, sun: Vector3 | null): void {
    view.relative(this.frame, this.placed);
    for (let i = 0; i < this.drawables.length; i++)
      this.drawables[i].matrixWorld.multiplyMatrices(this.placed, this.drawables[i].matrix);
    this.light.follow(view, sun, this.centre);
  }

  dispose(): void {
    this.drawables.forEach(disposeDrawable);
  }

  /** Centres the drawables and stands them up along z. Returns whether they were Earth-centred. */
  private standUp(centre: Vector3): boolean {
    const earthCentred = Math.abs(centre.length() - 6.37e6) < 1e5 && this.size < 1e5;
    const up = earthCentred ? centre.clone().normalize() : new Vector3(0, 1, 0);
    const rotation = new Matrix4().makeRotationFromQuaternion(
      turn.setFromUnitVectors(up, new Vector3(0, 0, 1)),
    );
    const shift = new Matrix4().makeTranslation(centre.negate());
    for (const drawable of this.drawables) drawable.matrix.premultiply(shift).premultiply(rotation);
    this.toFile.multiplyMatrices(shift.invert(), rotation.transpose());
    return earthCentred;
  }

  /** Some exporters keep the Earth's own axes. The Earth is 21 km flatter at the poles, which often gives them away. */
  private locate(up: PlacementOptions['up']): Site {
    const placeIf = (axis: 'y' | 'z') =>
      placeOf(new Vector3().setFromMatrixPosition(this.toFile).applyMatrix4(TO_EARTH[axis]));
    const [isY, isZ] = [placeIf('y'), placeIf('z')].map(
      ({ altitude }) => altitude > ON_LAND.least && altitude < ON_LAND.most,
    );
    const axis = up !== 'auto' ? up : isZ && !isY ? 'z' : 'y';
    const frame = TO_EARTH[axis].clone().multiply(this.toFile);
    const { floor, top } = new PointBounds().addDrawables(this.drawables, frame);
    return { frame, floor, top, radius: this.size, place: placeIf(axis) };
  }

  private reportCoplanar(): number {
    // The model's own coordinates serve as the world's until it is first placed.
    for (const { matrix, matrixWorld } of this.meshes) matrixWorld.copy(matrix);
    const { pairs, meshes } = findCoplanar(this.meshes);
    const names = [...new Set(meshes.map(({ name }) => name))];
    const where = names.slice(0, 4).map((each) => `"${each}"`);
    if (pairs > 0) {
      const text =
        `${pairs} ${pairs > 1 ? 'pairs' : 'pair'} of faces in ${where.join(', ')} overlap and are coplanar. ` +
        'No depth buffer cures that.';
      const remedy = {
        aim: 'have the later face show',
        flag: '--coplanar last',
        control: 'turn on Later face wins',
      };
      this.notes.push({ topic: 'coplanar', text, remedy });
    }
    return pairs;
  }
}
