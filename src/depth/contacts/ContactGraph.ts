import {
  EqualDepth,
  LessDepth,
  LessEqualDepth,
  Matrix4,
  type GeometryGroup,
  type Material,
  type Object3D,
} from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { groupOf, type Item, type RenderItems } from '../three/RenderItems.js';
import { Body, type Contact } from './Body.js';
import { ContactSearch } from './ContactSearch.js';
import { reachOf } from './PlacedShape.js';
import { commonFrame, isSamePlace } from './places.js';
import { topologyOf } from './Source.js';

/** Bodies that have left the scene are let go of at least once in so many updates. */
const UPDATES_PER_SWEEP = 64;

const place = new Matrix4();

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
  readonly frame = new Matrix4();
  private frameNumber = 0;
  private readonly byObject = new Map<Object3D, Map<GeometryGroup | null, Body>>();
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
        const body = canFight(material) ? this.bodyOf(item, seen[count]) : null;
        if (!body) continue;
        seen[count++] = body;
        body.item = item;
        if (body.follow(item.geometry, material)) body.noteChange(now, true);
        body.hasMoved = body.frameNumber !== this.frameNumber || !body.world.equals(item.object.matrixWorld);
        hasMotion ||= body.hasMoved;
      }
    }
    seen.length = count;
    if (hasMotion) this.followMotion();

    const pending = seen.filter((body) => body.isPending);
    if (pending.length > 0 || now % UPDATES_PER_SWEEP === 0) this.sweep();
    if (pending.length > 0) this.search.renew(pending, this.bodies, now, warn);
  }

  private bodyOf(item: Item, likely: Body | undefined): Body | null {
    const { object } = item;
    const group = groupOf(item);
    if (likely?.object === object && likely.group === group) return likely;
    const known = this.byObject.get(object)?.get(group);
    if (known) return known;
    const topology = topologyOf(object);
    // The scene's background is no part of it.
    if (!topology || !isShownIn(this.scene, object)) return null;
    // Boxes are kept in float32, so the graph's origin is put among them.
    if (this.bodies.size === 0) this.frame.identity().copyPosition(object.matrixWorld).invert();
    const body = new Body(object, group, topology);
    getOrAdd(this.byObject, object, () => new Map()).set(group, body);
    this.bodies.add(body);
    return body;
  }

  private followMotion(): void {
    const { seen, frame } = this;
    const moved = commonFrame(seen, frame);
    if (moved) {
      frame.copy(moved);
      this.frameNumber++;
    }
    for (const body of seen) {
      if (!moved && !body.hasMoved) continue;
      const isNew = body.frameNumber < 0;
      body.frameNumber = this.frameNumber;
      place.multiplyMatrices(frame, body.world.copy(body.object.matrixWorld));
      if (!isNew && isSamePlace(body.place, place, body.diameter, reachOf(frame) + reachOf(body.world)))
        continue;
      body.place.copy(place);
      body.noteChange(this.now, false);
    }
  }

  private sweep(): void {
    if (this.seen.length === this.bodies.size) return;
    for (const body of this.bodies) {
      const { object, group, item, source } = body;
      const hasItsGeometry = (object as Partial<Item>).geometry === source.geometry;
      if (item || (hasItsGeometry && isShownIn(this.scene, object))) continue;
      this.search.forget(body);
      this.bodies.delete(body);
      const groups = this.byObject.get(object);
      groups?.delete(group);
      if (groups?.size === 0) this.byObject.delete(object);
    }
  }
}
