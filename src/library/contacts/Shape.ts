import type { BufferAttribute, BufferGeometry, InterleavedBufferAttribute } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { BOX, Bvh, diagonalOf, isEmpty } from './Bvh.js';

export type Attribute = BufferAttribute | InterleavedBufferAttribute;

/** How vertices are joined. `fat` is the addons' LineSegments2, which has each segment as an instance. */
export type Topology = 'triangles' | 'segments' | 'strip' | 'loop' | 'fat' | 'points';

/** For each: the corners of one primitive, and the vertices from its first to the next one's. */
const LAYOUTS: Record<Topology, { corners: number; stride: number }> = {
  triangles: { corners: 3, stride: 3 },
  segments: { corners: 2, stride: 2 },
  strip: { corners: 2, stride: 1 },
  loop: { corners: 2, stride: 1 },
  fat: { corners: 2, stride: 1 },
  points: { corners: 1, stride: 1 },
};

/** The primitives that so many vertices make. */
export const countOf = (topology: Topology, length: number) =>
  Math.max(Math.floor(length / LAYOUTS[topology].stride) - Number(topology === 'strip'), 0);

export const versionOf = (attribute: Attribute) => ('data' in attribute ? attribute.data : attribute).version;

export const positionsOf = ({ attributes }: BufferGeometry, topology: Topology): Attribute | undefined =>
  topology === 'fat' ? attributes.instanceStart : attributes.position;

/** The spacing of an attribute's values, if it stores integers. */
function quantumOf({ array, normalized, ...rest }: Attribute): number {
  if (array instanceof Float32Array || 'isFloat16BufferAttribute' in rest) return 0;
  const isSigned = array.constructor.name.startsWith('Int');
  return normalized ? 2 ** -(8 * array.BYTES_PER_ELEMENT - Number(isSigned)) : 1;
}

/** A copy of the triangles, segments or points in one range of a geometry. */
export class Shape {
  private builtTree?: Bvh;
  /** The box around them all. */
  readonly box = new Float32Array(BOX).fill(Infinity, 0, 3).fill(-Infinity, 3);
  readonly count: number;

  constructor(
    /** Three numbers for each corner. */
    readonly corners: Float32Array,
    readonly cornersEach: number,
    /** Where its range starts, in the geometry's index or vertices. */
    readonly start: number,
    /** The grid that its coordinates were rounded to, or 0 for floats. */
    readonly quantum: number,
  ) {
    this.count = corners.length / (3 * cornersEach);
    for (let i = 0; i < corners.length; i++) {
      if (corners[i] < this.box[i % 3]) this.box[i % 3] = corners[i];
      if (corners[i] > this.box[3 + (i % 3)]) this.box[3 + (i % 3)] = corners[i];
    }
  }

  get tree(): Bvh {
    return (this.builtTree ??= new Bvh(this.boxesOfPrimitives()));
  }

  /** The primitives that differ from an earlier shape's. Null unless that was read from the same range in the same way. */
  changesSince({ corners: before, start, quantum }: Shape): number[] | null {
    const { corners } = this;
    if (before.length !== corners.length || start !== this.start || quantum !== this.quantum) return null;
    const size = 3 * this.cornersEach;
    const changed: number[] = [];
    for (let i = 0; i < corners.length; i++) {
      if (corners[i] === before[i] || Object.is(corners[i], before[i])) continue;
      const index = Math.floor(i / size);
      if (index !== changed.at(-1)) changed.push(index);
    }
    return changed;
  }

  /** Makes `tree` from that of an earlier shape, and returns a tree of only the primitives that have `changed` since. */
  refit(earlier: Shape, changed: readonly number[]): Bvh {
    const boxes = this.boxesOfPrimitives();
    // A tree has no leaf for a primitive that draws nothing.
    const hasSameLeaves = changed.every(
      (i) => isEmpty(boxes, i) === isEmpty(earlier.slice(i, 1).boxesOfPrimitives(), 0),
    );
    this.builtTree ??= new Bvh(boxes, hasSameLeaves ? earlier.tree : undefined);
    return new Bvh(boxes, changed);
  }

  /** A shape of some of its primitives. */
  slice(first: number, count: number): Shape {
    const size = 3 * this.cornersEach;
    const corners = this.corners.subarray(size * first, size * (first + count));
    return new Shape(corners, this.cornersEach, this.start, this.quantum);
  }

  private boxesOfPrimitives(): Float32Array {
    const { corners, count } = this;
    const size = 3 * this.cornersEach;
    const boxes = new Float32Array(BOX * count);
    for (let i = 0; i < count; i++) {
      for (let axis = 0; axis < 3; axis++) {
        // A NaN, which draws nothing, leaves the box empty.
        let low = Infinity;
        let high = -Infinity;
        for (let at = size * i + axis; at < size * (i + 1); at += 3) {
          if (corners[at] < low) low = corners[at];
          if (corners[at] > high) high = corners[at];
        }
        boxes[BOX * i + axis] = low;
        boxes[BOX * i + axis + 3] = high;
      }
      // The unused part of a buffer is all zeros, which draw nothing but would all overlap.
      if (size > 3 && diagonalOf(boxes, BOX * i) === 0) boxes[BOX * i] = Infinity;
    }
    return boxes;
  }
}

function read(geometry: BufferGeometry, topology: Topology, start: number, length: number): Shape {
  const { corners: cornersEach, stride } = LAYOUTS[topology];
  const positions = positionsOf(geometry, topology) as Attribute;
  const index = topology === 'fat' ? null : geometry.index;
  const count = countOf(topology, length);
  const corners = new Float32Array(3 * cornersEach * count);
  for (let i = 0, to = 0; i < count; i++) {
    for (let corner = 0; corner < cornersEach; corner++) {
      const source = topology === 'fat' && corner ? geometry.attributes.instanceEnd : positions;
      const element = topology === 'fat' ? i : start + ((stride * i + corner) % length);
      const vertex = index ? index.array[element] : element;
      corners[to++] = source.getX(vertex);
      corners[to++] = source.getY(vertex);
      corners[to++] = source.itemSize > 2 ? source.getZ(vertex) : 0;
    }
  }
  return new Shape(corners, cornersEach, start, quantumOf(positions));
}

/** By positions, which geometries may share, and then by index. */
const cache = new WeakMap<object, WeakMap<object, { version: number; shapes: Map<string, Shape> }>>();

/** The same object for as long as the data stays the same. The arrays must be readable. */
export function shapeOf(geometry: BufferGeometry, topology: Topology, start: number, length: number): Shape {
  const positions = positionsOf(geometry, topology) as Attribute;
  const { index } = geometry;
  const version = versionOf(positions) + (index?.version ?? 0);
  const byIndex = getOrAdd(cache, positions, () => new WeakMap());
  let entry = byIndex.get(index ?? positions);
  if (entry?.version !== version) byIndex.set(index ?? positions, (entry = { version, shapes: new Map() }));
  return getOrAdd(entry.shapes, `${topology} ${start} ${length}`, () =>
    read(geometry, topology, start, length),
  );
}
