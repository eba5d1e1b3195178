import { Matrix4, type BatchedMesh, type BufferGeometry, type GeometryGroup, type Object3D } from 'three';
import type { Item } from '../three/RenderItems.js';
import type { Assembly } from './Assembly.js';
import { BOX, diagonalOf, moveBox } from './BoxTree.js';
import { GAP_OF_SMALLER, type Finding } from './Finding.js';
import type { Look } from './look.js';
import type { Topology } from './Shape.js';
import { Source } from './Source.js';

/** A body is restless once it has changed so many times, each within so many renders of the last. */
const RESTLESS_CHANGES = 3;
/** One frame may render a scene several times: for a mirror, for an effect, and for the picture. */
const RESTLESS_GAP = 4;

/** A flat of up to so many triangles is taken whole, which ends its searches at the first overlap and saves a draw. */
const SMALL_FLAT = 256;

/** The finding for two bodies, or for one with itself. */
export interface Contact extends Finding {
  readonly a: Body;
  readonly b: Body;
  /** Where `b` was as seen from `a`. While that holds, so does the finding. */
  readonly relative: Matrix4;
}

/** One entry of three.js's render list, in one look, as the search for shared planes knows it from frame to frame. */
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
  /** What `place` was made from: the object's `matrixWorld`, and the number of the graph's space. */
  readonly world = new Matrix4();
  spaceNumber = -1;
  /** Whether either of those has changed since. */
  hasMoved = true;

  /** By the other body, which may be itself. */
  readonly contacts = new Map<Body, Contact>();
  /** The numbers of the graph's updates that last found it changed, last set about searching it, and last saw it. */
  private changedAt = -Infinity;
  triedAt = 0;
  seenAt = 0;
  private changesInARow = 0;
  /** Whether its contacts have to be searched for, and whether that goes even for bodies that have moved with it. */
  isPending = true;
  isReshaped = true;

  constructor(
    readonly object: Object3D,
    readonly group: GeometryGroup | null,
    readonly topology: Topology,
    readonly look: Readonly<Look>,
  ) {}

  /** Whether it is drawn as lines or points. */
  get isLine(): boolean {
    return this.topology !== 'triangles' || this.look.isWireframe;
  }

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

  /** An opaque flat that its shader places may be anywhere near, in a plane parallel to its own. */
  get isAdrift(): boolean {
    const { placing, isBlended } = this.look;
    return placing === 'moved' && !isBlended && !this.isLine && this.assembly?.face != null;
  }

  /** A BatchedMesh chooses its own ranges, so it can be divided only through its index. */
  get isUnindexedBatch(): boolean {
    return (this.object as BatchedMesh).isBatchedMesh === true && !this.source.geometry.index;
  }

  /** Whether all its triangles are drawn together, and so go by one number. */
  get isIndivisible(): boolean {
    const { assembly } = this;
    const isSmall = assembly?.pieces.length === 1 && assembly.primitives <= SMALL_FLAT;
    return (isSmall && assembly.face !== null) || this.isAdrift || this.isUnindexedBatch;
  }

  /** Takes in its geometry as it is now. Returns whether that has changed. */
  follow(geometry: BufferGeometry): boolean {
    if (this.source?.isCurrent(geometry)) return false;
    this.source = new Source(this.object, geometry, this.group, this.topology);
    this.assembly = null;
    this.isRead = false;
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
