import { Matrix4, type BatchedMesh, type GeometryGroup, type Object3D } from 'three';
import type { Item } from '../three/RenderItems.js';
import type { Assembly } from './Assembly.js';
import { BOX, diagonalOf, moveBox } from './Bvh.js';
import { GAP_OF_SMALLER, type Overlap } from './Overlap.js';
import { AssemblyReader } from './AssemblyReader.js';
import type { MaterialTraits } from './MaterialTraits.js';
import { translationNormOf } from './PlacedShape.js';
import { isSameTransform } from './transforms.js';
import type { Topology } from './Shape.js';
import { GeometrySnapshot } from './GeometrySnapshot.js';

/** A drawable is dynamic once it has changed so many times, each within so many renders of the last. */
const DYNAMIC_CHANGES = 3;
/** One frame may render a scene several times: for a mirror, for an effect, and for the picture. */
const DYNAMIC_GAP = 4;

/** A flat mesh of up to so many triangles is taken whole, which ends its searches at the first overlap and saves a draw. */
const SMALL_FLAT = 256;

/** The overlap of two drawables, or of one with itself. */
export interface Contact extends Overlap {
  readonly a: TrackedDrawable;
  readonly b: TrackedDrawable;
  /** The transform of `b` as seen from `a`. The overlap holds for as long as that stays the same. */
  readonly relative: Matrix4;
  /** `a` and `b` as they were when they were searched. */
  readonly searched: readonly [Searched, Searched];
}

export interface Searched {
  readonly assemblyId: number;
  readonly isIndivisible: boolean;
}

/** The coordinates in which contacts are kept. `version` grows whenever `fromWorld` changes. */
export interface GraphSpace {
  readonly fromWorld: Matrix4;
  readonly version: number;
}

/**
 * Why a drawable's contacts must be searched for again. After `moved`, a contact still holds if both of its drawables
 * have moved together, as a car's door and its decal do. After `reshaped`, none holds.
 */
type Staleness = 'current' | 'moved' | 'reshaped';

const nextTransform = new Matrix4();

/**
 * One entry of three.js's render list, followed from frame to frame by the search for shared planes. An object that is
 * drawn with two sets of MaterialTraits is two drawables. `now` counts the ContactGraph's updates.
 */
export class TrackedDrawable {
  /** Its matrix and its bounding box in the GraphSpace. */
  readonly transform = new Matrix4();
  readonly box = new Float64Array(BOX);
  /** The `matrixWorld` that `transform` was made from. */
  readonly world = new Matrix4();
  /** By the other drawable, which may be this one. ContactSearch fills it. */
  readonly contacts = new Map<TrackedDrawable, Contact>();

  private snapshot!: GeometrySnapshot;
  /** Undefined until the snapshot is read. */
  private readAssembly: Assembly | null | undefined;
  private readonly reader = new AssemblyReader();
  private itemInView: Item | null = null;
  private staleness: Staleness = 'reshaped';
  private spaceVersion = -1;
  private changesInARow = 0;
  private readonly times = { changed: -Infinity, searched: 0, seen: 0 };

  constructor(
    readonly object: Object3D,
    readonly group: GeometryGroup | null,
    readonly topology: Topology,
    readonly traits: Readonly<MaterialTraits>,
  ) {}

  get source(): GeometrySnapshot {
    return this.snapshot;
  }

  /** Null until the geometry `isRead`, and if it cannot be read. */
  get assembly(): Assembly | null {
    return this.readAssembly ?? null;
  }

  get isRead(): boolean {
    return this.readAssembly !== undefined;
  }

  /** Null while the drawable is out of view. */
  get renderItem(): Item | null {
    return this.itemInView;
  }

  get needsSearch(): boolean {
    return this.staleness !== 'current';
  }

  get isReshaped(): boolean {
    return this.staleness === 'reshaped';
  }

  get hasTransform(): boolean {
    return this.spaceVersion >= 0;
  }

  get searchedAt(): number {
    return this.times.searched;
  }

  get seenAt(): number {
    return this.times.seen;
  }

  /** Whether it is drawn as lines or points. */
  get isLine(): boolean {
    return this.topology !== 'triangles' || this.traits.isWireframe;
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

  /** An opaque flat mesh whose shader places its vertices, such as water, may be in any nearby parallel plane. */
  get isDisplacedByShader(): boolean {
    const { positions, isBlended } = this.traits;
    return positions === 'deformed' && !isBlended && !this.isLine && this.assembly?.face != null;
  }

  /** A BatchedMesh chooses its own ranges, so it can be divided only through its index. */
  get isUnindexedBatchedMesh(): boolean {
    return (this.object as BatchedMesh).isBatchedMesh === true && !this.source.geometry.index;
  }

  /** Whether all its triangles are drawn together, and so share one triangle id. */
  get isIndivisible(): boolean {
    const { assembly } = this;
    const isSmall = assembly?.pieces.length === 1 && assembly.primitives <= SMALL_FLAT;
    return (isSmall && assembly.face !== null) || this.isDisplacedByShader || this.isUnindexedBatchedMesh;
  }

  isDynamic(now: number): boolean {
    return this.changesInARow >= DYNAMIC_CHANGES && now - this.times.changed <= DYNAMIC_GAP;
  }

  hasMovedIn(space: GraphSpace): boolean {
    return this.spaceVersion !== space.version || !this.world.equals(this.object.matrixWorld);
  }

  leaveView(): void {
    this.itemInView = null;
  }

  /** Takes a new snapshot if the geometry has changed. */
  enterView(item: Item, now: number): void {
    this.itemInView = item;
    this.times.seen = now;
    if (this.snapshot?.isCurrent(item.geometry)) return;
    this.snapshot = new GeometrySnapshot(this.object, item.geometry, this.group, this.topology);
    this.readAssembly = undefined;
    this.noteChange(now, 'reshaped');
  }

  /** Brings `transform` up to date. A motion that the space has followed is no change. */
  followObject(space: GraphSpace, now: number): void {
    const { transform, world, hasTransform } = this;
    this.spaceVersion = space.version;
    nextTransform.multiplyMatrices(space.fromWorld, world.copy(this.object.matrixWorld));
    const reach = translationNormOf(space.fromWorld) + translationNormOf(world);
    if (hasTransform && isSameTransform(transform, nextTransform, this.diameter, reach)) return;
    transform.copy(nextTransform);
    this.noteChange(now, 'moved');
  }

  readGeometry(): void {
    this.readAssembly = this.snapshot.read(this.reader);
  }

  /** A search that ran out of steps, or had no geometry to go by, goes on in a later update. */
  noteSearch(now: number, isComplete: boolean): void {
    this.times.searched = now;
    if (isComplete && this.isRead) this.staleness = 'current';
  }

  /** Once the contacts of the old shape have been removed, those that are found from then on can be kept. */
  noteOldContactsRemoved(): void {
    if (this.isReshaped) this.staleness = 'moved';
  }

  /** Sets `box` from `transform`, with a margin for all that could count as touching the drawable. */
  measure(): void {
    const { assembly, transform, box } = this;
    if (!assembly) return void box.fill(NaN);
    moveBox(assembly.tree.boxes, 0, transform, box, 0);
    const margin = (this.isDisplacedByShader ? 1 / 2 : GAP_OF_SMALLER) * this.diameter;
    moveBox(assembly.tree.boxes, 0, transform, box, 0, margin);
  }

  private noteChange(now: number, change: Exclude<Staleness, 'current'>): void {
    const { times } = this;
    if (!this.isReshaped) this.staleness = change;
    if (now === times.changed) return;
    this.changesInARow = now - times.changed <= DYNAMIC_GAP ? this.changesInARow + 1 : 1;
    times.changed = now;
  }
}
