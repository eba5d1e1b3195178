import { EqualDepth, LessDepth, LessEqualDepth, Matrix4, type Material, type Object3D } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { groupOf, type Item, type RenderItems } from '../three/RenderItems.js';
import { TrackedDrawable, type Contact } from './TrackedDrawable.js';
import { ContactSearch } from './ContactSearch.js';
import { isSameTraits, readTraits, type MaterialTraits } from './MaterialTraits.js';
import { translationNormOf } from './PlacedShape.js';
import { commonSpace } from './commonSpace.js';
import { topologyOf } from './GeometrySnapshot.js';

/** Drawables that have left the scene are let go of at least once in so many updates. */
const UPDATES_PER_SWEEP = 64;

/** An effect may draw an object with another material in each pass. A drawable that is unused for longer is gone. */
const MAX_UNSEEN_UPDATES = 8;

const traits = {} as MaterialTraits;

/** Whether the nearer surface wins under this material, so that two in one plane fight. */
const canFight = ({ depthTest, depthFunc }: Material) =>
  depthTest && (depthFunc === LessEqualDepth || depthFunc === LessDepth || depthFunc === EqualDepth);

function isShownIn(scene: Object3D, object: Object3D | null): boolean {
  while (object?.visible && object !== scene) object = object.parent;
  return object === scene;
}

/**
 * Which objects of one scene share a plane. It is kept from frame to frame, and only what has changed is searched
 * again. Drawables that are out of view stay where they were last seen.
 */
export class ContactGraph {
  /** It follows any motion that most drawables share, so that such a motion costs no search. */
  private readonly space = { fromWorld: new Matrix4(), version: 0 };
  private readonly byObject = new Map<Object3D, TrackedDrawable[]>();
  private readonly drawables = new Set<TrackedDrawable>();
  private readonly search = new ContactSearch();
  /** The drawables of the last update, in its order. Most updates have the same, and need not look them up. */
  private readonly seen: TrackedDrawable[] = [];
  private now = 0;

  constructor(private readonly scene: Object3D) {}

  /** From the world into the space of the contacts. */
  get fromWorld(): Matrix4 {
    return this.space.fromWorld;
  }

  /** It holds contacts with drawables that are out of view too. */
  get contacts(): ReadonlySet<Contact> {
    return this.search.contacts;
  }

  /** Grows whenever `contacts` changes. */
  get version(): number {
    return this.search.version;
  }

  /** Afterwards each drawable that is in `items` has its `renderItem` set, and every other has null. */
  update(items: RenderItems, warn: (message: string) => void): void {
    const { seen } = this;
    const now = ++this.now;
    let [count, hasMotion] = [0, false];
    for (const drawable of seen) drawable.leaveView();
    for (const list of items.lists) {
      for (const item of list) {
        const material = items.materialOf(item);
        const drawable = canFight(material) ? this.drawableOf(item, material, seen[count]) : null;
        if (!drawable) continue;
        seen[count++] = drawable;
        drawable.enterView(item, now);
        hasMotion ||= drawable.hasMovedIn(this.space);
      }
    }
    seen.length = count;
    if (hasMotion) this.followMotion();

    const pending = seen.filter((drawable) => drawable.needsSearch);
    if (pending.length > 0 || now % UPDATES_PER_SWEEP === 0) this.sweep();
    if (pending.length > 0) this.search.renew(pending, this.drawables, now, warn);
  }

  private drawableOf(
    item: Item,
    material: Material,
    likely: TrackedDrawable | undefined,
  ): TrackedDrawable | null {
    const { object } = item;
    const group = groupOf(item);
    readTraits(object, item.geometry, material, traits);
    if (likely?.object === object && likely.group === group && isSameTraits(likely.traits, traits))
      return likely;
    const known = this.byObject
      .get(object)
      ?.find((drawable) => drawable.group === group && isSameTraits(drawable.traits, traits));
    if (known) return known;
    const topology = topologyOf(object);
    // The scene's background is no part of it.
    if (!topology || !isShownIn(this.scene, object)) return null;
    // Boxes are kept in float32, so the graph's origin is put among them.
    if (this.drawables.size === 0 && Number.isFinite(translationNormOf(object.matrixWorld)))
      this.fromWorld.identity().copyPosition(object.matrixWorld).invert();
    const drawable = new TrackedDrawable(object, group, topology, { ...traits });
    getOrAdd(this.byObject, object, () => []).push(drawable);
    this.drawables.add(drawable);
    return drawable;
  }

  private followMotion(): void {
    const { seen, space } = this;
    const moved = commonSpace(seen, space.fromWorld);
    if (moved) {
      space.fromWorld.copy(moved);
      space.version++;
    }
    for (const drawable of seen) if (drawable.hasMovedIn(space)) drawable.followObject(space, this.now);
  }

  private sweep(): void {
    if (this.seen.length === this.drawables.size) return;
    for (const [object, siblings] of this.byObject) {
      if (siblings.every(({ renderItem }) => renderItem)) continue;
      const isInView = siblings.some(({ renderItem }) => renderItem);
      const isGone = ({ source, seenAt }: TrackedDrawable) =>
        isInView
          ? this.now - seenAt > MAX_UNSEEN_UPDATES
          : (object as Partial<Item>).geometry !== source.geometry || !isShownIn(this.scene, object);
      for (const drawable of siblings.filter(isGone)) {
        this.search.forget(drawable);
        this.drawables.delete(drawable);
        siblings.splice(siblings.indexOf(drawable), 1);
      }
      if (siblings.length === 0) this.byObject.delete(object);
    }
  }
}
