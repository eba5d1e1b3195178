import { Box3, Plane, Vector3 } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { IDENTITY, type Assembly } from '../contacts/Assembly.js';
import type { TrackedDrawable, Contact } from '../contacts/TrackedDrawable.js';
import { PlacedShape } from '../contacts/PlacedShape.js';
import { Primitive } from '../contacts/Primitive.js';
import { DisjointSets } from './DisjointSets.js';

const placed = new PlacedShape();
const primitive = new Primitive();
const next = new Primitive();
const point = new Vector3();

/** A triangle of a drawable, by where it starts in the geometry's index or vertices. */
export interface Face {
  readonly drawable: TrackedDrawable;
  readonly id: number;
}

/** Sets `placed` to the face's shape, and returns its index there. Null if it stands for many triangles, not in one plane. */
function place({ drawable, id }: Face): number | null {
  const assembly = drawable.assembly as Assembly;
  const isIndivisible = assembly.pieces.length === 1 && !drawable.isIndivisible;
  const piece = isIndivisible ? assembly.pieces[0] : assembly.face;
  if (!piece) return null;
  placed.set(piece, drawable.transform);
  return isIndivisible ? (id - piece.shape.start) / 3 : 0;
}

/** Faces that are joined by overlaps. They lie in one plane, unless instances have repeated them in others. */
export class SharedPlane {
  readonly faces: Face[] = [];
  readonly contacts = new Set<Contact>();
  /** In the graph's space. */
  readonly box = new Box3();

  get size(): number {
    return this.box.min.distanceTo(this.box.max);
  }

  add(face: Face): void {
    const { drawable } = face;
    this.faces.push(face);
    const index = drawable.assembly?.pieces.length === 1 && !drawable.isIndivisible ? place(face) : null;
    if (index !== null)
      for (const corner of placed.read(index, primitive).corners) this.box.expandByPoint(corner);
    else
      this.box.expandByPoint(point.fromArray(drawable.box)).expandByPoint(point.fromArray(drawable.box, 3));
  }

  /** The plane, if all its faces lie in one as exactly as float32 can say. */
  exactPlane(): Plane | null {
    let [largest, error] = [new Primitive(), 0];
    for (const face of this.faces) {
      const index = place(face);
      if (index === null) return null;
      if (placed.read(index, primitive).doubleArea <= largest.doubleArea) continue;
      largest = placed.read(index, largest);
      error = placed.errorAlong(largest.normal);
    }
    const { normal, corners } = largest;
    const isFlat = this.faces.every((face) =>
      largest.isCoplanarWith(placed.read(place(face) as number, primitive), error, placed.errorAlong(normal)),
    );
    return isFlat ? new Plane().setFromNormalAndCoplanarPoint(normal, corners[0]) : null;
  }
}

/** Joins each triangle to the next if that carries on its plane, so that the two halves of a quad are drawn together. */
function joinSuccessors(
  { assembly }: TrackedDrawable,
  faces: ReadonlyMap<number, Face>,
  sets: DisjointSets<Face>,
): void {
  const { shape } = (assembly as Assembly).pieces[0];
  placed.set({ shape, matrix: null }, IDENTITY);
  for (const [id, face] of faces) {
    const successor = faces.get(id + 3);
    const index = (id - shape.start) / 3;
    // A BatchedMesh has other shapes too, which go without.
    if (!successor || index < 0 || index + 1 >= shape.count) continue;
    const error = placed.errorAlong(placed.read(index, primitive).normal);
    const isAlike = primitive.normal.dot(placed.read(index + 1, next).normal) > 0;
    if (isAlike && primitive.isCoplanarWith(next, error, error)) sets.join(face, successor);
  }
}

/** Gathers the faces of all contacts into planes, the largest first. */
export function sharedPlanesOf(contacts: Iterable<Contact>): SharedPlane[] {
  const faces = new Map<TrackedDrawable, Map<number, Face>>();
  const faceOf = (drawable: TrackedDrawable, id: number) =>
    getOrAdd(
      getOrAdd(faces, drawable, () => new Map()),
      id,
      () => ({ drawable, id }),
    );
  const between = [...contacts].filter(({ a, b }) => !a.isLine && !b.isLine);
  const sets = new DisjointSets<Face>();
  for (const { a, b, pairs } of between)
    for (let i = 0; i < pairs.length; i += 2) sets.join(faceOf(a, pairs[i]), faceOf(b, pairs[i + 1]));
  for (const [drawable, own] of faces) joinSuccessors(drawable, own, sets);

  const planes = new Map<Face, SharedPlane>();
  for (const group of sets.groups()) {
    const plane = new SharedPlane();
    for (const face of group) plane.add(face);
    planes.set(sets.rootOf(group[0]), plane);
  }
  for (const contact of between)
    for (let i = 0; i < contact.pairs.length; i += 2)
      planes.get(sets.rootOf(faceOf(contact.a, contact.pairs[i])))?.contacts.add(contact);
  return [...planes.values()].sort((a, b) => b.size - a.size);
}
