import type { Plane } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import type { TrackedDrawable, Contact } from '../contacts/TrackedDrawable.js';
import { BOX, Bvh } from '../contacts/Bvh.js';
import { sharedPlanesOf, type SharedPlane } from './planes.js';
import { splitOf, type Split } from './Split.js';

/** So many of the largest planes get a batch each. It is those that float32 and clipping disturb most. */
const OWN_BATCHES = 8;
/** The others share this many, or the next number if that makes too many draws. */
const SHARED_BATCHES = [12, 3, 1];
/** Parts beyond one for each drawable. Each costs three draws, so this many take tens of milliseconds. */
const MAX_EXTRA_PARTS = 4000;
/** Planes that come within this share of their size are kept apart. It is a pixel of one that is 100 pixels long. */
const NEIGHBOUR_MARGIN = 0.01;

export interface Batch {
  /** If it is a single exact plane: that, in the graph's space. */
  readonly plane: Plane | null;
  /** The diagonal of the box around its largest plane. */
  size: number;
}

/** Greedy graph colouring: gives each plane one of `count` numbers, and where it can, one that no larger neighbour has. */
function colourGreedily(
  planes: readonly SharedPlane[],
  count: number,
): { numbers: Uint8Array; isCrowded: boolean } {
  const boxes = new Float64Array(BOX * planes.length);
  planes.forEach(({ box, size }, i) => {
    const { min, max } = box.clone().expandByScalar(NEIGHBOUR_MARGIN * size);
    boxes.set([...min, ...max], BOX * i);
  });
  const tree = new Bvh(boxes);
  const numbers = new Uint8Array(planes.length);
  let isCrowded = false;
  for (let i = 0; i < planes.length; i++) {
    const uses = new Array<number>(count).fill(0);
    tree.eachIn(boxes, BOX * i, (other) => void (other < i && uses[numbers[other]]++));
    const fewest = Math.min(...uses);
    numbers[i] = uses.indexOf(fewest);
    isCrowded ||= fewest > 0;
  }
  return { numbers, isCrowded };
}

function countExtraParts(planes: readonly SharedPlane[], numbers: Uint8Array): number {
  const used = new Map<TrackedDrawable, Set<number>>();
  planes.forEach(({ faces }, i) => {
    for (const { drawable } of faces) getOrAdd(used, drawable, () => new Set()).add(numbers[i]);
  });
  return [...used.values()].reduce((sum, { size }) => sum + size - 1, 0);
}

/**
 * Sorts a scene's shared planes into batches, which are drawn one after another. The tolerance acts only within a
 * batch, so planes that could be mistaken for each other, such as a floor and a side buried in it, go in different ones.
 */
export class Batches {
  readonly list: Batch[] = [];
  /** Whether some neighbours had to share one after all. */
  readonly isCrowded: boolean;
  private readonly masks = new Map<Contact, number>();
  private readonly labels = new Map<TrackedDrawable, Uint8Array>();
  private readonly splits = new Map<TrackedDrawable, Split>();

  constructor(contacts: Iterable<Contact>) {
    const planes = sharedPlanesOf(contacts);
    for (const plane of planes.splice(0, OWN_BATCHES))
      this.put(plane, this.list.push({ plane: plane.exactPlane(), size: 0 }) - 1);

    let apart!: ReturnType<typeof colourGreedily>;
    for (const count of SHARED_BATCHES) {
      apart = colourGreedily(planes, count);
      if (countExtraParts(planes, apart.numbers) <= MAX_EXTRA_PARTS) break;
    }
    this.isCrowded = apart.isCrowded;
    planes.forEach((plane, i) => {
      const number = OWN_BATCHES + apart.numbers[i];
      this.list[number] ??= { plane: null, size: 0 };
      this.put(plane, number);
    });
  }

  /** A bit for each batch that holds faces of a contact. */
  maskOf(contact: Contact): number {
    return this.masks.get(contact) ?? 0;
  }

  /** For a drawable that is in a contact between faces. */
  splitOf(drawable: TrackedDrawable): Split {
    let split = this.splits.get(drawable);
    if (!split?.fits(drawable.source.geometry.drawRange))
      this.splits.set(drawable, (split = splitOf(drawable, this.labels.get(drawable) as Uint8Array)));
    return split;
  }

  private put({ faces, contacts, size }: SharedPlane, number: number): void {
    const batch = this.list[number];
    batch.size = Math.max(batch.size, size);
    for (const contact of contacts) this.masks.set(contact, this.maskOf(contact) | (1 << number));
    for (const { drawable, id } of faces) {
      const { start, length } = drawable.source;
      const labels = getOrAdd(this.labels, drawable, () => new Uint8Array(Math.floor(length / 3)));
      if (drawable.isIndivisible) labels.fill(number + 1);
      else labels[(id - start) / 3] = number + 1;
    }
  }
}
