import { EqualDepth, LessDepth, LessEqualDepth, Matrix4, type Material, type Object3D } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { groupOf, type Item, type RenderItems } from '../three/RenderItems.js';
import { Body, type Contact } from './Body.js';
import { ContactSearch } from './ContactSearch.js';
import { isSameLook, readLook, type Look } from './look.js';
import { reachOf } from './PlacedShape.js';
import { commonSpace, isSamePlace } from './places.js';
import { topologyOf } from './Source.js';

/** Bodies that have left the scene are let go of at least once in so many updates. */
const UPDATES_PER_SWEEP = 64;

/** An effect may draw an object in another look in each of a frame's passes. One that is unused for longer is gone. */
const UPDATES_PER_LOOK = 8;

const place = new Matrix4();
const look = {} as Look;

/** Whether the nearer surface wins under this material, so that two in one plane fight. */
const canFight = ({ depthTest, depthFunc }: Material) =>
  depthTest && (depthFunc === LessEqualDepth || depthFunc === LessDepth || depthFunc === EqualDepth);

function isShownIn(scene: Object3D, object: Object3D | null): boolean {
  while (object?.visible && object !== scene) object = object.parent;
  return object === scene;
}

/**
 * Which objects of one scene share a plane. It is kept from frame to frame, and only what has changed is searched
 * again. Bodies that are out of view stay where they were last seen.
 */
export class ContactGraph {
  /** From the world into the graph's space. It follows any motion that most bodies share, so that costs no search. */
  readonly fromWorld = new Matrix4();
  private spaceNumber = 0;
  private readonly byObject = new Map<Object3D, Body[]>();
  private readonly bodies = new Set<Body>();
  private readonly search = new ContactSearch();
  /** The bodies of the last update, in its order. Most updates have the same, and need not look them up. */
  private readonly seen: Body[] = [];
  private now = 0;

  constructor(private readonly scene: Object3D) {}

  /** It holds contacts with bodies that are out of view too. */
  get contacts(): ReadonlySet<Contact> {
    return this.search.contacts;
  }

  /** Grows whenever `contacts` changes. */
  get version(): number {
    return this.search.version;
  }

  /** Afterwards each body that is in `items` has its `item` set, and every other has null. */
  update(items: RenderItems, warn: (message: string) => void): void {
    const { seen } = this;
    const now = ++this.now;
    let [count, hasMotion] = [0, false];
    for (const body of seen) body.item = null;
    for (const list of items.lists) {
      for (const item of list) {
        const material = items.materialOf(item);
        const body = canFight(material) ? this.bodyOf(item, material, seen[count]) : null;
        if (!body) continue;
        seen[count++] = body;
        body.item = item;
        body.seenAt = now;
        if (body.follow(item.geometry)) body.noteChange(now, true);
        body.hasMoved = body.spaceNumber !== this.spaceNumber || !body.world.equals(item.object.matrixWorld);
        hasMotion ||= body.hasMoved;
      }
    }
    seen.length = count;
    if (hasMotion) this.followMotion();

    const pending = seen.filter((body) => body.isPending);
    if (pending.length > 0 || now % UPDATES_PER_SWEEP === 0) this.sweep();
    if (pending.length > 0) this.search.renew(pending, this.bodies, now, warn);
  }

  private bodyOf(item: Item, material: Material, likely: Body | undefined): Body | null {
    const { object } = item;
    const group = groupOf(item);
    readLook(object, item.geometry, material, look);
    if (likely?.object === object && likely.group === group && isSameLook(likely.look, look)) return likely;
    const known = this.byObject
      .get(object)
      ?.find((body) => body.group === group && isSameLook(body.look, look));
    if (known) return known;
    const topology = topologyOf(object);
    // The scene's background is no part of it.
    if (!topology || !isShownIn(this.scene, object)) return null;
    // Boxes are kept in float32, so the graph's origin is put among them.
    if (this.bodies.size === 0 && Number.isFinite(reachOf(object.matrixWorld)))
      this.fromWorld.identity().copyPosition(object.matrixWorld).invert();
    const body = new Body(object, group, topology, { ...look });
    getOrAdd(this.byObject, object, () => []).push(body);
    this.bodies.add(body);
    return body;
  }

  private followMotion(): void {
    const { seen, fromWorld } = this;
    const moved = commonSpace(seen, fromWorld);
    if (moved) {
      fromWorld.copy(moved);
      this.spaceNumber++;
    }
    for (const body of seen) {
      if (!moved && !body.hasMoved) continue;
      const isNew = body.spaceNumber < 0;
      body.spaceNumber = this.spaceNumber;
      place.multiplyMatrices(fromWorld, body.world.copy(body.object.matrixWorld));
      if (!isNew && isSamePlace(body.place, place, body.diameter, reachOf(fromWorld) + reachOf(body.world)))
        continue;
      body.place.copy(place);
      body.noteChange(this.now, false);
    }
  }

  private sweep(): void {
    if (this.seen.length === this.bodies.size) return;
    for (const [object, siblings] of this.byObject) {
      if (siblings.every(({ item }) => item)) continue;
      const isInView = siblings.some(({ item }) => item);
      const isGone = ({ source, seenAt }: Body) =>
        isInView
          ? this.now - seenAt > UPDATES_PER_LOOK
          : (object as Partial<Item>).geometry !== source.geometry || !isShownIn(this.scene, object);
      for (const body of siblings.filter(isGone)) {
        this.search.forget(body);
        this.bodies.delete(body);
        siblings.splice(siblings.indexOf(body), 1);
      }
      if (siblings.length === 0) this.byObject.delete(object);
    }
  }
}
