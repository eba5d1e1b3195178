import { BufferAttribute, type BatchedMesh, type BufferGeometry, type GeometryGroup } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import type { Assembly } from '../contacts/Assembly.js';
import type { TrackedDrawable } from '../contacts/TrackedDrawable.js';

type DrawRange = BufferGeometry['drawRange'];

/** Some of a drawable's triangles, to be drawn by themselves. */
export interface TriangleRange {
  /** The index to draw in place of the geometry's, or null for its own. */
  readonly index: BufferAttribute | null;
  readonly range: GeometryGroup;
}

/** Splits that are kept for one assembly hold this many triangles in all, so that a thousand boxes share a few. */
const KEPT_TRIANGLES = 4096;
/** Each stretch costs one or two draw calls. */
const MAX_STRETCHES = 32;
const ALL: DrawRange = { start: 0, count: Infinity };

/**
 * A drawable's triangles, sorted by their labels. Label 0 is for those that share no plane, and any other is one more
 * than the number of a batch. three.js frees an index of ours when it is collected.
 */
export class Split {
  /** By label. */
  readonly parts = new Map<number, TriangleRange>();
  /** Its stretches of one label, in their own order, for blending. Null if they cannot be drawn one by one. */
  readonly stretches:
    readonly (TriangleRange & { readonly label: number; readonly isFlat: boolean })[] | null;
  private readonly drawRange: DrawRange;

  constructor(
    { object, source, assembly }: TrackedDrawable,
    readonly labels: Uint8Array,
  ) {
    const { geometry, start } = source;
    const drawRange = (this.drawRange = { ...geometry.drawRange });
    const first = Math.max(Math.ceil((drawRange.start - start) / 3), 0);
    const end = Math.min(Math.floor((drawRange.start + drawRange.count - start) / 3), labels.length);
    const triangles = new Map<number, number[]>();
    for (let i = first; i < end; i++) getOrAdd(triangles, labels[i], () => []).push(start + 3 * i);

    const isBatched = (object as BatchedMesh).isBatchedMesh && triangles.size > 1;
    const stretches = isBatched ? null : stretchesOf(labels.subarray(first, end), start + 3 * first);
    this.stretches =
      stretches?.map((stretch) => ({
        ...stretch,
        isFlat: stretch.label > 0 && (assembly as Assembly).isFlatIn(stretch.range),
      })) ?? null;
    const isContiguous = [...triangles.values()].every(
      (ids) => ids[ids.length - 1] - ids[0] === 3 * (ids.length - 1),
    );
    const index = isContiguous || isBatched ? null : reordered(geometry, [...triangles.values()].flat());
    let at = 0;
    for (const [label, ids] of triangles) {
      const range = { start: index ? at : ids[0], count: 3 * ids.length };
      this.parts.set(label, { index: isBatched ? inPlace(geometry, ids) : index, range });
      at += range.count;
    }
  }

  fits({ start, count }: DrawRange): boolean {
    return start === this.drawRange.start && count === this.drawRange.count;
  }
}

function stretchesOf(labels: Uint8Array, start: number) {
  const stretches = [];
  for (let i = 0; i < labels.length && stretches.length <= MAX_STRETCHES; i++) {
    if (labels[i] !== labels[i - 1])
      stretches.push({ label: labels[i], index: null, range: { start: start + 3 * i, count: 0 } });
    stretches[stretches.length - 1].range.count += 3;
  }
  return stretches.length <= MAX_STRETCHES ? stretches : null;
}

/** An index of these triangles, one after another. */
function reordered({ index, attributes }: BufferGeometry, ids: number[]): BufferAttribute {
  // 65535 restarts a primitive.
  const array = new (attributes.position.count < 0xffff ? Uint16Array : Uint32Array)(3 * ids.length);
  for (let i = 0; i < array.length; i++) {
    const element = ids[Math.floor(i / 3)] + (i % 3);
    array[i] = index ? index.array[element] : element;
  }
  return new BufferAttribute(array, 1);
}

/** A BatchedMesh chooses its own ranges, so these triangles stay where they are, and the others lose their area. */
function inPlace(geometry: BufferGeometry, ids: number[]): BufferAttribute {
  const { array: own } = geometry.index as BufferAttribute;
  const array = own.slice().fill(0);
  for (const id of ids) array.set(own.subarray(id, id + 3), id);
  return new BufferAttribute(array, 1);
}

const kept = new WeakMap<Assembly, Split[]>();

export function splitOf(drawable: TrackedDrawable, labels: Uint8Array): Split {
  const assembly = drawable.assembly as Assembly;
  const splits = kept.get(assembly) ?? [];
  const isSame = (split: Split) =>
    split.fits(drawable.source.geometry.drawRange) && split.labels.every((label, i) => label === labels[i]);
  const known = splits.find(isSame);
  if (known) return known;
  const split = new Split(drawable, labels);
  kept.set(assembly, [split, ...splits.slice(0, KEPT_TRIANGLES / labels.length)]);
  return split;
}

/** Lends a geometry an index of ours for one draw. */
export function withIndex(geometry: BufferGeometry, ours: BufferAttribute, draw: () => void): void {
  const { index, drawRange } = geometry;
  geometry.index = ours;
  geometry.drawRange = ALL;
  try {
    draw();
  } finally {
    geometry.index = index;
    geometry.drawRange = drawRange;
  }
}
