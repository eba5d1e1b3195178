import {
  BackSide,
  DoubleSide,
  Matrix4,
  type BatchedMesh,
  type BufferGeometry,
  type GeometryGroup,
  type Material,
  type MeshBasicMaterial,
  type MeshStandardMaterial,
  type Object3D,
  type ShaderMaterial,
  type SkinnedMesh,
} from 'three';
import { isBlended } from '../draws/isBlended.js';
import { staysInBounds } from '../shaders/staysInBounds.js';
import { hasUsersCallback } from '../three/callbacks.js';
import type { Item } from '../three/RenderItems.js';
import type { Assembly } from './Assembly.js';
import { BOX, diagonalOf, moveBox } from './BoxTree.js';
import { GAP_OF_SMALLER, type Finding } from './Finding.js';
import type { Topology } from './Shape.js';
import { Source } from './Source.js';

/** A body is restless once it has changed so many times, each within so many renders of the last. */
const RESTLESS_CHANGES = 3;
/** One frame may render a scene several times: for a mirror, for an effect, and for the picture. */
const RESTLESS_GAP = 4;

/**
 * How well the geometry says where the GPU will put its vertices. `unsure`: a callback or an edited shader could
 * move them, though most do not. `moved`: a skeleton, a morph or the user's own shader places them.
 */
export type Placing = 'exact' | 'unsure' | 'moved';

function placingOf(object: Object3D, geometry: BufferGeometry, material: Material): Placing {
  // A guess at where a blended face is could change the order of blending, which would show far more than a fight.
  const moved = isBlended(material) ? 'unsure' : 'moved';
  if ((object as SkinnedMesh).isSkinnedMesh || geometry.morphAttributes.position) return moved;
  if (staysInBounds(material)) return hasUsersCallback(object) ? 'unsure' : 'exact';
  const isMoved =
    (material as ShaderMaterial).isShaderMaterial || (material as MeshStandardMaterial).displacementMap;
  return isMoved ? moved : 'unsure';
}

/** The finding for two bodies, or for one with itself. */
export interface Contact extends Finding {
  readonly a: Body;
  readonly b: Body;
  /** Where `b` was as seen from `a`. While that holds, so does the finding. */
  readonly relative: Matrix4;
}

/** One entry of three.js's render list, as the search for shared planes knows it from frame to frame. */
export class Body {
  source!: Source;
  /** Null while it is out of view. */
  item: Item | null = null;
  /** Null until it `isRead`, and if it cannot be. */
  assembly: Assembly | null = null;
  isRead = false;
  /** Its matrix and its box in the graph's space, which may move through the world. */
  readonly place = new Matrix4();
  readonly box = new Float64Array(BOX);
  /** What `place` was made from: the object's `matrixWorld`, and the number of the graph's frame. */
  readonly world = new Matrix4();
  frameNumber = -1;
  /** Whether either of those has changed since. */
  hasMoved = true;

  /* From its material. */
  /** Whether it is drawn as lines or points. */
  isLine = false;
  /** 1 if its faces are seen from the front, −1 from the back, and 0 from both sides. */
  side = 0;
  placing: Placing = 'exact';
  private offsetFactor = 0;
  private offsetUnits = 0;

  /** By the other body, which may be itself. */
  readonly contacts = new Map<Body, Contact>();
  /** The numbers of the graph's updates that last found it changed, and that last set about searching it. */
  private changedAt = -Infinity;
  triedAt = 0;
  private changesInARow = 0;
  /** Whether its contacts have to be searched for, and whether that goes even for bodies that have moved with it. */
  isPending = true;
  isReshaped = true;

  constructor(
    readonly object: Object3D,
    readonly group: GeometryGroup | null,
    readonly topology: Topology,
  ) {}

  get diameter(): number {
    return diagonalOf(this.box);
  }

  get hasBox(): boolean {
    return Number.isFinite(this.diameter);
  }

  get isTouching(): boolean {
    for (const { pairs } of this.contacts.values()) if (pairs.length > 0) return true;
    return false;
  }

  /** A flat thing that its shader places may be anywhere near, in a plane parallel to its own. */
  get isAdrift(): boolean {
    return this.placing === 'moved' && !this.isLine && this.assembly?.face != null;
  }

  /** Whether its triangles cannot be drawn apart from one another. */
  get isIndivisible(): boolean {
    return (
      this.isAdrift || ((this.object as BatchedMesh).isBatchedMesh === true && !this.source.geometry.index)
    );
  }

  /** Faces with different polygon offsets have been ordered by the user. */
  hasOffsetOf(other: Body): boolean {
    return this.offsetFactor === other.offsetFactor && this.offsetUnits === other.offsetUnits;
  }

  /** Takes in its geometry and material as they are now. Returns whether they have changed in a way that counts. */
  follow(geometry: BufferGeometry, material: Material): boolean {
    const { object, topology } = this;
    const isLine = topology !== 'triangles' || (material as MeshBasicMaterial).wireframe === true;
    const side = material.side === DoubleSide ? 0 : material.side === BackSide ? -1 : 1;
    const placing = isLine ? 'exact' : placingOf(object, geometry, material);
    const factor = material.polygonOffset ? material.polygonOffsetFactor : 0;
    const units = material.polygonOffset ? material.polygonOffsetUnits : 0;
    const isCurrent = this.source?.isCurrent(geometry);
    const looksTheSame = isLine === this.isLine && side === this.side && placing === this.placing;
    if (isCurrent && looksTheSame && factor === this.offsetFactor && units === this.offsetUnits) return false;
    if (!isCurrent) {
      this.source = new Source(object, geometry, this.group, topology);
      this.assembly = null;
      this.isRead = false;
    }
    Object.assign(this, { isLine, side, placing, offsetFactor: factor, offsetUnits: units });
    return true;
  }

  noteChange(now: number, isReshaped: boolean): void {
    this.isPending = true;
    this.isReshaped ||= isReshaped;
    if (now === this.changedAt) return;
    this.changesInARow = now - this.changedAt <= RESTLESS_GAP ? this.changesInARow + 1 : 1;
    this.changedAt = now;
  }

  isRestless(now: number): boolean {
    return this.changesInARow >= RESTLESS_CHANGES && now - this.changedAt <= RESTLESS_GAP;
  }

  /** Sets `box` from `place`, with room for all that could count as touching it. */
  measure(): void {
    const { assembly, place, box } = this;
    if (!assembly) return void box.fill(NaN);
    moveBox(assembly.tree.boxes, 0, place, box, 0);
    moveBox(assembly.tree.boxes, 0, place, box, 0, (this.isAdrift ? 1 / 2 : GAP_OF_SMALLER) * this.diameter);
  }
}
