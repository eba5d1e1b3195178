import { Matrix4 } from 'three';
import { WARNINGS } from '../warnings.js';
import type { Assembly } from './Assembly.js';
import type { TrackedDrawable, Contact } from './TrackedDrawable.js';
import { BOX, Bvh, type Budget } from './Bvh.js';
import { findContact } from './findContact.js';
import { hasSameOffset } from './MaterialTraits.js';
import { translationNormOf } from './PlacedShape.js';
import { isSameTransform } from './transforms.js';

/**
 * The steps that one search may take: about half a second's worth, and for each primitive and instance a few times
 * what an ordinary mesh needs. Only long thin triangles by the thousand, or a thicket of instances, need more.
 */
const STEPS = { first: 1e7, perPrimitive: 300, perPiece: 2000 };
/**
 * What keeps changing is searched in every frame, so all of it shares one budget: about 5 ms, plus a small object's
 * worth of steps for each drawable that has a contact. Of the others, a few take their turn.
 */
const DYNAMIC = { steps: 1e5, perTouchingDrawable: 400, perPrimitiveRead: 30, turns: 256 };
/** In a heap the pairs grow as the square of the drawables, so two that each touch this many are not compared. */
export const MAX_CONTACTS = 24;
/** Nor are more pairs of neighbours than this kept in one update, which is 50 for each of 40,000 drawables. */
const MAX_NEIGHBOURS = 2e6;
/** A search that took more steps than this is remembered even if it found nothing. */
const COSTLY = 1000;

const relative = new Matrix4();
const relativeTransform = (a: TrackedDrawable, b: TrackedDrawable) =>
  relative.copy(a.transform).invert().multiply(b.transform);

function budgetFor(...assemblies: Assembly[]): Budget {
  let steps = STEPS.first;
  for (const { primitives, pieces } of assemblies)
    steps += STEPS.perPrimitive * primitives + STEPS.perPiece * pieces.length;
  return { steps };
}

function mayTouch(a: TrackedDrawable, b: TrackedDrawable): boolean {
  if (a === b) return !a.isLine;
  // One object with two materials in different passes is never drawn with both at once.
  if (a.object === b.object && a.group === b.group) return false;
  // Faces with different polygon offsets have been ordered by the user.
  return a.isLine || b.isLine || hasSameOffset(a.traits, b.traits);
}

const stillHolds = (contact: Contact) =>
  !contact.a.isReshaped && !contact.b.isReshaped && hasKeptItsPlace(contact);

/** Whether the two drawables stand to each other as they did. */
function hasKeptItsPlace({ a, b, relative }: Contact): boolean {
  if (a === b) return true;
  // `relative` is in a's own units.
  const scale = a.transform.getMaxScaleOnAxis();
  const reach = (translationNormOf(a.world) + translationNormOf(b.world)) / scale;
  return (
    a.transform.determinant() !== 0 &&
    isSameTransform(relative, relativeTransform(a, b), b.diameter / scale, reach)
  );
}

const isSameOverlap = (a: Contact, b: Contact) =>
  a.gap === b.gap && a.pairs.length === b.pairs.length && a.pairs.every((id, i) => id === b.pairs[i]);

/** Keeps the drawables' contacts up to date, at a bounded cost in each frame. */
export class ContactSearch {
  /** Those that found something. */
  readonly contacts = new Set<Contact>();
  version = 0;

  renew(
    pending: readonly TrackedDrawable[],
    all: ReadonlySet<TrackedDrawable>,
    now: number,
    warn: (message: string) => void,
  ): void {
    const dynamic = pending.filter((drawable) => drawable.isDynamic(now));
    const touching = dynamic.filter((drawable) => drawable.isTouching);
    const inTurn = dynamic
      .filter((drawable) => !drawable.isTouching)
      .sort((a, b) => a.searchedAt - b.searchedAt)
      .slice(0, DYNAMIC.turns);
    const shared = { steps: DYNAMIC.steps + DYNAMIC.perTouchingDrawable * touching.length };
    const chosen = [...pending.filter((drawable) => !drawable.isDynamic(now)), ...touching, ...inTurn];

    const stale = new Set<Contact>();
    for (const drawable of pending)
      for (const contact of drawable.contacts.values()) if (!stillHolds(contact)) stale.add(contact);
    for (const drawable of chosen) this.read(drawable, drawable.isDynamic(now) ? shared : null, warn);
    for (const drawable of pending) drawable.measure();

    const neighbours = neighboursOf(chosen, all, warn);
    chosen.forEach((drawable, i) => {
      const budget = drawable.isDynamic(now) ? shared : null;
      // A pair is searched by whichever of the two comes first.
      const others = neighbours[i].filter(
        (other) => other === drawable || other.needsSearch || other.searchedAt < now,
      );
      const isDone = others.every((other) => this.search(drawable, other, budget, stale, warn));
      drawable.noteSearch(now, isDone);
    });

    // A drawable that only waits for its turn will be searched. One that is too large for a whole turn never will.
    const isTooLarge = (drawable: TrackedDrawable, i: number) =>
      drawable.needsSearch && (i === 0 || DYNAMIC.perPrimitiveRead * drawable.source.size > DYNAMIC.steps);
    if (touching.some((drawable) => drawable.needsSearch) || inTurn.some(isTooLarge))
      warn(WARNINGS.coplanarDynamic);
    for (const contact of stale) this.remove(contact);
    for (const drawable of pending) drawable.noteOldContactsRemoved();
  }

  forget(drawable: TrackedDrawable): void {
    for (const contact of drawable.contacts.values()) this.remove(contact);
  }

  private read(drawable: TrackedDrawable, shared: Budget | null, warn: (message: string) => void): void {
    if (drawable.isRead) return;
    const steps = DYNAMIC.perPrimitiveRead * drawable.source.size;
    if (shared && shared.steps < steps) return;
    if (shared) shared.steps -= steps;
    drawable.readGeometry();
    if (drawable.source.isTooLarge) warn(WARNINGS.coplanarTooIntricate);
  }

  /** Takes a contact that it confirms out of `stale`. Returns false if the shared budget has run out. */
  private search(
    drawable: TrackedDrawable,
    other: TrackedDrawable,
    shared: Budget | null,
    stale: Set<Contact>,
    warn: (message: string) => void,
  ): boolean {
    const old = drawable.contacts.get(other);
    if ((old && !stale.has(old)) || !mayTouch(drawable, other)) return true;
    if (!old && drawable !== other && Math.min(drawable.contacts.size, other.contacts.size) >= MAX_CONTACTS) {
      warn(WARNINGS.coplanarTooIntricate);
      return true;
    }
    const { a, b } = old ?? { a: drawable, b: other };
    const budget = shared ?? budgetFor(a.assembly as Assembly, b.assembly as Assembly);
    const before = budget.steps;
    const contact = findContact(a, b, budget, old && hasKeptItsPlace(old) ? old : undefined);
    if (!contact.isComplete && shared) return false;
    if (!contact.isComplete) warn(WARNINGS.coplanarTooIntricate);

    if (old && !a.isReshaped && !b.isReshaped && isSameOverlap(old, contact)) {
      stale.delete(old);
      old.relative.copy(relativeTransform(a, b));
    } else if (contact.pairs.length > 0 || before - budget.steps > COSTLY) {
      if (old) this.remove(old);
      contact.relative.copy(relativeTransform(a, b));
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

/** For each chosen drawable, those whose boxes touch its own. */
function neighboursOf(
  chosen: readonly TrackedDrawable[],
  all: ReadonlySet<TrackedDrawable>,
  warn: (message: string) => void,
): TrackedDrawable[][] {
  const neighbours = chosen.map((): TrackedDrawable[] => []);
  const measured = chosen.flatMap((drawable, i) => (drawable.hasBox ? i : []));
  const boxes = new Float64Array(BOX * measured.length);
  measured.forEach((i, k) => boxes.set(chosen[i].box, BOX * k));
  const tree = new Bvh(boxes);
  let other: TrackedDrawable;
  let room = MAX_NEIGHBOURS;
  const add = (k: number) => void (room--, neighbours[measured[k]].push(other));
  for (other of all) if (other.hasBox && room > 0) tree.eachIn(other.box, 0, add);
  if (room <= 0) warn(WARNINGS.coplanarTooIntricate);
  return neighbours;
}
