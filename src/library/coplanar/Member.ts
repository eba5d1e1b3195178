import { LessDepth, LessEqualDepth, type Material, type Object3D } from 'three';
import type { Body, Contact } from '../contacts/Body.js';
import { isBlended } from '../draws/isBlended.js';
import { hasUsersCallback, isInUse } from '../three/callbacks.js';
import { compareRenderOrder, type Item, type RenderItems } from '../three/RenderItems.js';

/** Whether all it does is cover what is further away, so that its place among others of its kind changes nothing. */
export function isSolid(material: Material): boolean {
  const { depthTest, depthWrite, depthFunc, colorWrite, stencilWrite, transparent } = material;
  const keepsNearest = depthTest && depthWrite && (depthFunc === LessEqualDepth || depthFunc === LessDepth);
  return keepsNearest && colorWrite && !(stencilWrite || transparent || isBlended(material));
}

/** Solid, and with no callback that must come just before or after it. */
export const isPlain = (object: Object3D, material: Material) =>
  isSolid(material) && !hasUsersCallback(object) && !isInUse(material.onBeforeRender);

/** A body that shares a plane in this frame. Stage.ts fills in the fields that are not read-only. */
export class Member {
  /** Its place in the scene graph. */
  rank = 0;
  /** The number of the stage in which it is drawn. */
  stage = 0;
  /** Whether it must be drawn in any other way than three.js would. */
  isOrdered = false;
  /** A bit for each batch in which a partner of its own stage must show over it. */
  coveredIn = 0;
  /** A bit for each batch in which its depth stays pushed back, for a partner in a later stage. */
  staysBackIn = 0;
  /** A bit for each batch in which it must lose to a partner of an earlier stage, and how many such lie over it. */
  yieldsIn = 0;
  yields = 0;
  /** For a line: whether it must show over a line that is drawn before it. */
  isOnLine = false;
  /** For a line: the size of the largest face that it lies on. */
  faceSize = 0;

  constructor(
    readonly body: Body,
    readonly item: Item,
    readonly material: Material,
  ) {}
}

/** The rule's order: the later shows. */
export const compareMembers = (a: Member, b: Member) =>
  compareRenderOrder(a.item, b.item) || a.rank - b.rank || a.body.source.start - b.body.source.start;

/** A contact whose bodies are both in view. `later` is the one that should show. It may be `earlier` itself. */
export interface Pair {
  readonly contact: Contact;
  readonly earlier: Member;
  readonly later: Member;
}

/** The contacts that count in this frame, and their members by the items that draw them. */
export function pairsOf(contacts: Iterable<Contact>, items: RenderItems, scene: Object3D) {
  const members = new Map<Item, Member>();
  const ranks = new Map<Object3D, number>();
  const memberOf = (body: Body) => {
    const item = body.item as Item;
    let member = members.get(item);
    if (member) return member;
    members.set(item, (member = new Member(body, item, items.materialOf(item))));
    ranks.set(body.object, 0);
    return member;
  };
  const pairs: Pair[] = [];
  for (const contact of contacts)
    if (contact.a.item && contact.b.item)
      pairs.push({ contact, earlier: memberOf(contact.a), later: memberOf(contact.b) });
  if (pairs.length === 0) return { members, pairs };

  let rank = 0;
  scene.traverseVisible((object) => ranks.has(object) && ranks.set(object, rank++));
  for (const member of members.values()) member.rank = ranks.get(member.body.object) as number;
  pairs.forEach(({ contact, earlier, later }, i) => {
    if (compareMembers(earlier, later) > 0) pairs[i] = { contact, earlier: later, later: earlier };
  });
  return { members, pairs };
}
