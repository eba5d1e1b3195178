import { Box2, Matrix4, Ray, Triangle, Vector2, Vector3 } from 'three';
import type { Shape } from './Shape.js';
import type { TruthObject, TruthView } from './types.js';

const BIN = 16;

interface Placed extends TruthObject {
  readonly shape: Shape;
  readonly toView: Matrix4;
  readonly toLocal: Matrix4;
  /** The least view distance and the pixels that its bounds reach. */
  readonly nearest: number;
  readonly pixels: Box2;
}

/** The drawn triangles, seen from the eye in float64. Pixel coordinates start at the lower left corner. */
export class RayScene {
  /** The view distance of the last `cast`'s hit. */
  distance = Infinity;
  private readonly objects: Placed[];
  /** For each square of the picture, the objects that may show in it, nearest first. */
  private readonly bins: Placed[][];
  private readonly columns: number;
  private readonly ray = new Ray();
  private readonly direction = new Vector3();

  constructor(
    objects: readonly TruthObject[],
    shapes: ReadonlyMap<number, Shape>,
    readonly view: TruthView,
  ) {
    this.objects = objects.map((object) => this.place(object, shapes.get(object.geometry) as Shape));
    this.columns = Math.ceil(view.width / BIN);
    const rows = Math.ceil(view.height / BIN);
    this.bins = Array.from({ length: this.columns * rows }, () => []);
    for (const object of this.objects.toSorted((a, b) => a.nearest - b.nearest)) {
      const { min, max } = object.pixels;
      for (let y = Math.max(Math.floor(min.y / BIN), 0); y < rows && y * BIN <= max.y; y++) {
        for (let x = Math.max(Math.floor(min.x / BIN), 0); x < this.columns && x * BIN <= max.x; x++) {
          this.bins[y * this.columns + x].push(object);
        }
      }
    }
  }

  /** The direction through a point of the picture, scaled so that a distance along it is a view distance. */
  through(x: number, y: number, result: Vector3): Vector3 {
    const { width, height, tanX, tanY } = this.view;
    return result.set(((2 * x) / width - 1) * tanX, ((2 * y) / height - 1) * tanY, -1);
  }

  toPixel(point: Readonly<Vector3>, result: Vector2): Vector2 {
    const { width, height, tanX, tanY } = this.view;
    return result.set(
      (1 - point.x / (point.z * tanX)) * (width / 2),
      (1 - point.y / (point.z * tanY)) * (height / 2),
    );
  }

  /** The id of the nearest triangle beyond `from` through a point of the picture, or 0. */
  cast(x: number, y: number, from = this.view.near): number {
    const { ray } = this;
    const d = this.through(x, y, this.direction);
    let best = this.view.far;
    let id = 0;
    for (const object of this.bins[Math.floor(y / BIN) * this.columns + Math.floor(x / BIN)]) {
      if (object.nearest > best) break;
      const { min, max } = object.pixels;
      if (x < min.x || x > max.x || y < min.y || y > max.y) continue;
      const e = object.toLocal.elements;
      ray.origin.set(e[12], e[13], e[14]);
      ray.direction.set(
        e[0] * d.x + e[4] * d.y - e[8],
        e[1] * d.x + e[5] * d.y - e[9],
        e[2] * d.x + e[6] * d.y - e[10],
      );
      const stretch = ray.direction.length();
      ray.direction.divideScalar(stretch);
      const hit = object.shape.bvh.raycastFirst(ray, object.side, from * stretch, best * stretch);
      if (hit) {
        best = hit.distance / stretch;
        id = object.firstId + (hit.faceIndex as number);
      }
    }
    this.distance = id ? best : Infinity;
    return id;
  }

  /** A number that is the same for two triangles just when they belong to one surface; 0 for none. */
  surfaceOf(id: number): number {
    if (id === 0) return 0;
    const object = this.objectOf(id);
    return object.firstId * 2 ** 26 + object.shape.surfaceOf(id - object.firstId);
  }

  /** A triangle's corners, seen from the eye. */
  triangle(id: number, result: Triangle): Triangle {
    const { shape, firstId, toView } = this.objectOf(id);
    const at = 3 * (id - firstId);
    result.a.fromArray(shape.position, 3 * shape.index[at]).applyMatrix4(toView);
    result.b.fromArray(shape.position, 3 * shape.index[at + 1]).applyMatrix4(toView);
    result.c.fromArray(shape.position, 3 * shape.index[at + 2]).applyMatrix4(toView);
    return result;
  }

  private objectOf(id: number): Placed {
    let low = 0;
    for (let high = this.objects.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.objects[middle].firstId <= id) low = middle;
      else high = middle;
    }
    return this.objects[low];
  }

  private place(object: TruthObject, shape: Shape): Placed {
    const toView = new Matrix4().fromArray(object.modelView);
    const { min, max } = shape.bounds;
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) =>
      new Vector3((i & 1 ? max : min).x, (i & 2 ? max : min).y, (i & 4 ? max : min).z).applyMatrix4(toView),
    );
    // The box is cut at the near plane: its corners beyond it, and the points where its edges cross it.
    const plane = -this.view.near;
    const points = corners.filter((corner) => corner.z <= plane);
    corners.forEach((a, i) => {
      for (const b of [1, 2, 4].filter((bit) => !(i & bit)).map((bit) => corners[i | bit])) {
        if (a.z <= plane !== b.z <= plane) points.push(a.clone().lerp(b, (plane - a.z) / (b.z - a.z)));
      }
    });
    const pixels = new Box2()
      .setFromPoints(points.map((point) => this.toPixel(point, new Vector2())))
      .expandByScalar(0.5);
    const nearest = Math.min(...points.map((point) => -point.z)) * (1 - 1e-12);
    return { ...object, shape, toView, toLocal: toView.clone().invert(), nearest, pixels };
  }
}
