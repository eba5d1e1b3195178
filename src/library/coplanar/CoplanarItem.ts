import { LessDepth, LessEqualDepth, type Material, type Object3D } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import type { TrackedDrawable, Contact } from '../contacts/TrackedDrawable.js';
import { isBlended } from '../draws/isBlended.js';
import { hasUsersCallback, isInUse } from '../three/callbacks.js';
import { compareRenderOrder, type Item, type RenderItems } from '../three/RenderItems.js';

/** Whether a material only covers what is further away. Draws of such materials give one picture in any order. */
export function isSolid(material: Material): boolean {
  const { depthTest, depthWrite, depthFunc, colorWrite, stencilWrite, transparent } = material;
  const keepsNearest = depthTest && depthWrite && (depthFunc === LessEqualDepth || depthFunc === LessDepth);
  return keepsNearest && colorWrite && !(stencilWrite || transparent || isBlended(material));
}

/** Solid, and with no callback that must run just before or after the object's draw. */
export const isPlain = (object: Object3D, material: Material) =>
  isSolid(material) && !hasUsersCallback(object) && !isInUse(material.onBeforeRender);

/** A render item that shares a plane in this frame. */
export interface CoplanarItem {
  readonly drawable: TrackedDrawable;
  readonly renderItem: Item;
  readonly material: Material;
  /** Its position in a depth-first walk of the scene graph. */
  readonly sceneOrder: number;
}

/** The rule's order: the later item shows. */
export const compareItems = (a: CoplanarItem, b: CoplanarItem) =>
  compareRenderOrder(a.renderItem, b.renderItem) ||
  a.sceneOrder - b.sceneOrder ||
  a.drawable.source.start - b.drawable.source.start;

/** A contact whose drawables are both in view. `later` is the item that should show. Within one item, both are that item. */
export interface Pair<T extends CoplanarItem = CoplanarItem> {
  readonly contact: Contact;
  readonly earlier: T;
  readonly later: T;
}

/** The contacts that count in this frame. */
export function pairsOf(contacts: Iterable<Contact>, items: RenderItems, scene: Object3D): Pair[] {
  const inView: Contact[] = [];
  const sceneOrders = new Map<Object3D, number>();
  for (const contact of contacts) {
    if (!contact.a.renderItem || !contact.b.renderItem) continue;
    inView.push(contact);
    sceneOrders.set(contact.a.object, 0).set(contact.b.object, 0);
  }
  if (inView.length === 0) return [];
  let next = 0;
  scene.traverseVisible((object) => sceneOrders.has(object) && sceneOrders.set(object, next++));

  const coplanarItems = new Map<TrackedDrawable, CoplanarItem>();
  const itemOf = (drawable: TrackedDrawable) =>
    getOrAdd(coplanarItems, drawable, () => {
      const renderItem = drawable.renderItem as Item;
      const sceneOrder = sceneOrders.get(drawable.object) as number;
      return { drawable, renderItem, material: items.materialOf(renderItem), sceneOrder };
    });
  return inView.map((contact) => {
    const [a, b] = [itemOf(contact.a), itemOf(contact.b)];
    return compareItems(a, b) > 0 ? { contact, earlier: b, later: a } : { contact, earlier: a, later: b };
  });
}
