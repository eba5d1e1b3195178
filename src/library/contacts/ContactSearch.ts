import { Matrix4 } from 'three';
import { WARNINGS } from '../warnings.js';
import type { Assembly } from './Assembly.js';
import type { Body, Contact } from './Body.js';
import { BOX, BoxTree, type Budget } from './BoxTree.js';
import { findContact } from './findContact.js';
import { hasSameOffset } from './look.js';
import { reachOf } from './PlacedShape.js';
import { isSamePlace } from './places.js';

/**
 * The steps that one search may take: about half a second's worth, and for each primitive and instance a few times
 * what an ordinary mesh needs. Only long thin triangles by the thousand, or a thicket of instances, need more.
 */
const STEPS = { first: 1e7, perPrimitive: 300, perPiece: 2000 };
/**
 * What keeps changing is searched in every frame, so all of it shares one budget: about 5 ms, and enough for a small
 * object more for each that is known to share a plane. Of the others, a few take their turn.
 */
const RESTLESS = { steps: 1e5, perTouchingBody: 400, perPrimitiveRead: 30, turns: 256 };
/** In a heap the pairs grow as the square of the bodies, so two that each touch this many are not compared. */
export const MOST_CONTACTS = 24;
/** Nor are more pairs of neighbours than this kept in one update, which is 50 for each of 40,000 bodies. */
const MOST_NEIGHBOURS = 2e6;
/** A search that took more steps than this is remembered even if it found nothing. */
const COSTLY = 1000;

const relative = new Matrix4();
const relativePlace = (a: Body, b: Body) => relative.copy(a.place).invert().multiply(b.place);

function budgetFor(...assemblies: Assembly[]): Budget {
  let steps = STEPS.first;
  for (const { primitives, pieces } of assemblies)
    steps += STEPS.perPrimitive * primitives + STEPS.perPiece * pieces.length;
  return { steps };
}

function mayTouch(a: Body, b: Body): boolean {
  if (a === b) return !a.isLine;
  // These are two looks of one thing, and are not drawn together.
  if (a.object === b.object && a.group === b.group) return false;
  // Faces with different polygon offsets have been ordered by the user.
  return a.isLine || b.isLine || hasSameOffset(a.look, b.look);
}

function stillHolds({ a, b, relative }: Contact): boolean {
  if (a.isReshaped || b.isReshaped) return false;
  if (a === b) return true;
  // `relative` is in a's own units.
  const scale = a.place.getMaxScaleOnAxis();
  const reach = (reachOf(a.world) + reachOf(b.world)) / scale;
  return a.place.determinant() !== 0 && isSamePlace(relative, relativePlace(a, b), b.diameter / scale, reach);
}

const isSameFinding = (a: Contact, b: Contact) =>
  a.gap === b.gap && a.pairs.length === b.pairs.length && a.pairs.every((id, i) => id === b.pairs[i]);

/** Keeps the bodies' contacts up to date, at a bounded cost in each frame. */
export class ContactSearch {
  /** Those that found something. */
  readonly contacts = new Set<Contact>();
  version = 0;

  renew(
    pending: readonly Body[],
    all: ReadonlySet<Body>,
    now: number,
    warn: (message: string) => void,
  ): void {
    const restless = pending.filter((body) => body.isRestless(now));
    const touching = restless.filter((body) => body.isTouching);
    const inTurn = restless
      .filter((body) => !body.isTouching)
      .sort((a, b) => a.triedAt - b.triedAt)
      .slice(0, RESTLESS.turns);
    const shared = { steps: RESTLESS.steps + RESTLESS.perTouchingBody * touching.length };
    const chosen = [...pending.filter((body) => !body.isRestless(now)), ...touching, ...inTurn];

    const stale = new Set<Contact>();
    for (const body of pending)
      for (const contact of body.contacts.values()) if (!stillHolds(contact)) stale.add(contact);
    for (const body of chosen) this.read(body, body.isRestless(now) ? shared : null, warn);
    for (const body of pending) body.measure();

    const neighbours = neighboursOf(chosen, all, warn);
    chosen.forEach((body, i) => {
      const budget = body.isRestless(now) ? shared : null;
      body.triedAt = now;
      // A pair is searched by whichever of the two comes first.
      const others = neighbours[i].filter(
        (other) => other === body || other.isPending || other.triedAt < now,
      );
      const isDone = others.every((other) => this.search(body, other, budget, stale, warn));
      body.isPending = !isDone || !body.isRead;
    });

    if (touching.some((body) => body.isPending)) warn(WARNINGS.coplanarRestless);
    for (const contact of stale) this.remove(contact);
    for (const body of pending) body.isReshaped = false;
  }

  forget(body: Body): void {
    for (const contact of body.contacts.values()) this.remove(contact);
  }

  private read(body: Body, shared: Budget | null, warn: (message: string) => void): void {
    if (body.isRead) return;
    const steps = RESTLESS.perPrimitiveRead * body.source.size;
    if (shared && shared.steps < steps) return;
    if (shared) shared.steps -= steps;
    body.assembly = body.source.read();
    body.isRead = true;
    if (body.source.isTooLarge) warn(WARNINGS.coplanarTooIntricate);
  }

  /** Takes a contact that it confirms out of `stale`. Returns false if the shared budget has run out. */
  private search(
    body: Body,
    other: Body,
    shared: Budget | null,
    stale: Set<Contact>,
    warn: (message: string) => void,
  ): boolean {
    const old = body.contacts.get(other);
    if ((old && !stale.has(old)) || !mayTouch(body, other)) return true;
    if (!old && body !== other && Math.min(body.contacts.size, other.contacts.size) >= MOST_CONTACTS) {
      warn(WARNINGS.coplanarTooIntricate);
      return true;
    }
    const { a, b } = old ?? { a: body, b: other };
    const budget = shared ?? budgetFor(a.assembly as Assembly, b.assembly as Assembly);
    const before = budget.steps;
    const contact = findContact(a, b, budget);
    if (!contact.isComplete && shared) return false;
    if (!contact.isComplete) warn(WARNINGS.coplanarTooIntricate);

    if (old && !a.isReshaped && !b.isReshaped && isSameFinding(old, contact)) {
      stale.delete(old);
      old.relative.copy(relativePlace(a, b));
    } else if (contact.pairs.length > 0 || before - budget.steps > COSTLY) {
      if (old) this.remove(old);
      contact.relative.copy(relativePlace(a, b));
      a.contacts.set(b, contact);
      b.contacts.set(a, contact);
      if (contact.pairs.length === 0) return true;
      this.contacts.add(contact);
      this.version++;
    }
    return true;
  }

  private remove(contact: Contact): void {
    const { a, b } = contact;
    if (a.contacts.get(b) !== contact) return;
    a.contacts.delete(b);
    b.contacts.delete(a);
    if (this.contacts.delete(contact)) this.version++;
  }
}

/** For each chosen body, those whose boxes touch its own. */
function neighboursOf(
  chosen: readonly Body[],
  all: ReadonlySet<Body>,
  warn: (message: string) => void,
): Body[][] {
  const neighbours = chosen.map((): Body[] => []);
  const measured = chosen.flatMap((body, i) => (body.hasBox ? i : []));
  const boxes = new Float64Array(BOX * measured.length);
  measured.forEach((i, k) => boxes.set(chosen[i].box, BOX * k));
  const tree = new BoxTree(boxes);
  let other: Body;
  let room = MOST_NEIGHBOURS;
  const add = (k: number) => void (room--, neighbours[measured[k]].push(other));
  for (other of all) if (other.hasBox && room > 0) tree.eachIn(other.box, 0, add);
  if (room <= 0) warn(WARNINGS.coplanarTooIntricate);
  return neighbours;
}
