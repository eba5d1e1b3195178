import { Matrix4, type Vector3 } from 'three';
import type { BoxTree } from './BoxTree.js';
import type { Primitive } from './Primitive.js';
import type { Shape } from './Shape.js';

/** Storing a float32 moves it by up to 2⁻²⁴ of its size, and a geometry that is turned and moved is stored each time. */
export const FLOAT32_ERROR = 2 ** -22;
/** What float64 loses of a coordinate on its way through a scene's matrices. */
export const FLOAT64_ERROR = 2 ** -46;

/** One use of a shape within an object: the whole of a mesh, or one of its instances. */
export interface Piece {
  readonly shape: Shape;
  /** Null for no instance. Its numbers are float32. */
  readonly matrix: Matrix4 | null;
}

const largestAlong = ({ box }: Shape, axis: number) => Math.max(-box[axis], box[axis + 3]);

/** The length along `direction` of one of a matrix's axes. Without a direction, its whole length. */
function columnAlong({ elements: e }: Matrix4, axis: number, direction?: Vector3): number {
  const [x, y, z] = [e[4 * axis], e[4 * axis + 1], e[4 * axis + 2]];
  return direction
    ? Math.abs(x * direction.x + y * direction.y + z * direction.z)
    : Math.sqrt(x * x + y * y + z * z);
}

/** A piece, where an object's matrix puts it. */
export class PlacedShape {
  readonly matrix = new Matrix4();
  shape!: Shape;
  private instance: Matrix4 | null = null;
  private place!: Matrix4;

  set({ shape, matrix }: Piece, place: Matrix4): this {
    this.shape = shape;
    this.instance = matrix;
    this.place = place;
    if (matrix) this.matrix.multiplyMatrices(place, matrix);
    else this.matrix.copy(place);
    return this;
  }

  get tree(): BoxTree {
    return this.shape.tree;
  }

  read(index: number, into: Primitive): Primitive {
    const { corners, cornersEach } = this.shape;
    for (let i = 0; i < 3; i++) {
      const at = 3 * (cornersEach * index + Math.min(i, cornersEach - 1));
      into.corners[i].fromArray(corners, at).applyMatrix4(this.matrix);
    }
    return into.measure();
  }

  /** How far floating point may have moved a corner from where it was meant: along a direction, or else any way. */
  error(direction?: Vector3): number {
    const { shape, matrix, instance, place } = this;
    let error = FLOAT64_ERROR * (columnAlong(matrix, 3) + this.radius);
    for (let axis = 0; axis < 3; axis++) {
      error += FLOAT32_ERROR * largestAlong(shape, axis) * columnAlong(matrix, axis, direction);
      if (!instance) continue;
      let largest = Math.abs(instance.elements[12 + axis]);
      for (let own = 0; own < 3; own++)
        largest += Math.abs(instance.elements[4 * own + axis]) * largestAlong(shape, own);
      error += FLOAT32_ERROR * largest * columnAlong(place, axis, direction);
    }
    return error;
  }

  /**
   * How far else a file may have moved it. Integer coordinates were rounded by under half a step, since two faces
   * a whole step apart may be meant to be. A node's rotation is usually a float32.
   */
  doubt(direction?: Vector3): number {
    let steps = 0;
    for (let axis = 0; axis < 3; axis++) steps += columnAlong(this.matrix, axis, direction);
    return 0.45 * this.shape.quantum * steps + 2 ** -24 * this.radius;
  }

  /** At least the distance of its furthest corner from its own origin. */
  private get radius(): number {
    let radius = 0;
    for (let axis = 0; axis < 3; axis++)
      radius += largestAlong(this.shape, axis) * columnAlong(this.matrix, axis);
    return radius;
  }
}
