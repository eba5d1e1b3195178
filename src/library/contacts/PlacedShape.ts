import { Matrix4, Vector3 } from 'three';
import { FLOAT32_ROUNDING } from '../precision/formats.js';
import { BOX, moveBox, type Bvh } from './Bvh.js';
import type { Primitive } from './Primitive.js';
import type { Shape } from './Shape.js';

/** A geometry that is turned and moved is stored each time, so it may have been rounded a few times over. */
export const FLOAT32_ERROR = 4 * FLOAT32_ROUNDING;
/** What float64 loses of a coordinate on its way through a scene's matrices. */
export const FLOAT64_ERROR = 2 ** -46;
/** Rounding to integers moves a corner by up to half a step, but a gap of a whole quantisation step may be intended. */
const UNDER_HALF = 0.45;

/** The size of a matrix's translation. */
export const translationNormOf = ({ elements }: Matrix4) =>
  Math.abs(elements[12]) + Math.abs(elements[13]) + Math.abs(elements[14]);

/** One use of a shape within an object: the whole of a mesh, or one of its instances. */
export interface Piece {
  readonly shape: Shape;
  /** Null for no instance. Its numbers are float32. */
  readonly matrix: Matrix4 | null;
  /** In place of the shape's own, where only some of its primitives are meant. */
  readonly tree?: Bvh;
}

/** The lengths of a matrix's axes along a direction, each times its weight. Without a direction, their whole lengths. */
function weighAxes({ elements: e }: Matrix4, weights: Vector3, direction?: Vector3): number {
  let sum = 0;
  for (let at = 0; at < 12; at += 4) {
    const length = direction
      ? Math.abs(e[at] * direction.x + e[at + 1] * direction.y + e[at + 2] * direction.z)
      : Math.sqrt(e[at] * e[at] + e[at + 1] * e[at + 1] + e[at + 2] * e[at + 2]);
    sum += length * (at === 0 ? weights.x : at === 4 ? weights.y : weights.z);
  }
  return sum;
}

const ONES = new Vector3(1, 1, 1);

/** A piece, where an object's matrix puts it. */
export class PlacedShape {
  readonly matrix = new Matrix4();
  shape!: Shape;
  /** The most that `errorAlong` and `quantisationErrorAlong` can come to. */
  error = 0;
  quantisationError = 0;
  private place: Matrix4 | null = null;
  private chosen: Bvh | undefined;
  /** Its largest coordinates: as they are stored, and for an instance, once its matrix has moved them. */
  private readonly stored = new Vector3();
  private readonly instanced = new Vector3();
  /** At least the distance of its furthest corner from its own origin. */
  private radius = 0;
  private float64Error = 0;

  set({ shape, matrix: instance, tree }: Piece, place: Matrix4): this {
    const { matrix, stored, instanced } = this;
    this.shape = shape;
    this.chosen = tree;
    this.place = instance && place;
    largestIn(shape.box, stored);
    if (instance) {
      matrix.multiplyMatrices(place, instance);
      moveBox(shape.box, 0, instance, box, 0);
      largestIn(box, instanced);
    } else matrix.copy(place);
    this.radius = weighAxes(matrix, stored);
    this.float64Error = FLOAT64_ERROR * (translationNormOf(matrix) + this.radius);
    this.error = this.errorAlong();
    this.quantisationError = this.quantisationErrorAlong();
    return this;
  }

  get tree(): Bvh {
    return this.chosen ?? this.shape.tree;
  }

  read(index: number, into: Primitive): Primitive {
    const { corners, cornersEach } = this.shape;
    const e = this.matrix.elements;
    for (let i = 0; i < 3; i++) {
      const at = 3 * (cornersEach * index + Math.min(i, cornersEach - 1));
      const x = corners[at];
      const y = corners[at + 1];
      const z = corners[at + 2];
      // Vector3.applyMatrix4 would divide as well, in the innermost loop of every search.
      into.corners[i].set(
        e[0] * x + e[4] * y + e[8] * z + e[12],
        e[1] * x + e[5] * y + e[9] * z + e[13],
        e[2] * x + e[6] * y + e[10] * z + e[14],
      );
    }
    return into.measure();
  }

  /** How far floating point may have moved a corner from where it was meant. */
  errorAlong(direction?: Vector3): number {
    const { matrix, place, stored, instanced } = this;
    const largest =
      weighAxes(matrix, stored, direction) + (place ? weighAxes(place, instanced, direction) : 0);
    return FLOAT32_ERROR * largest + this.float64Error;
  }

  /** How far else a file may have moved it: by rounding it to integers, and by a node's rotation in float32. */
  quantisationErrorAlong(direction?: Vector3): number {
    const { quantum } = this.shape;
    const rounded = quantum && UNDER_HALF * quantum * weighAxes(this.matrix, ONES, direction);
    return rounded + FLOAT32_ROUNDING * this.radius;
  }
}

const box = new Float64Array(BOX);
const largestIn = (of: Float32Array | Float64Array, into: Vector3) =>
  into.set(Math.max(-of[0], of[3]), Math.max(-of[1], of[4]), Math.max(-of[2], of[5]));
