import type { TruthGeometry, TruthObject, TruthView } from '../types.js';

/** One mesh, or one instance of it, ready to be projected. */
export class PlacedMesh {
  object!: TruthObject;
  geometry!: TruthGeometry;
  firstId = 0;
  /** One past its last id. */
  endId = 0;
  /**
   * Three rows of four, giving X, Y and W. W is metres along the view axis, and X / W and Y / W are
   * pixels from the middle of the picture.
   */
  readonly rows = new Float64Array(12);
}

/** The drawn triangles, numbered as in the pictures of ids. */
export class TruthScene {
  /** The focal lengths, in pixels. */
  readonly focalX: number;
  readonly focalY: number;
  /** The spacing, in pixels, of the grid that vertices snap to. */
  readonly grid: number;

  constructor(
    readonly objects: readonly TruthObject[],
    private readonly geometries: ReadonlyMap<number, TruthGeometry>,
    readonly view: TruthView,
  ) {
    this.focalX = view.width / (2 * view.tanX);
    this.focalY = view.height / (2 * view.tanY);
    this.grid = 2 ** -view.snapping.bits;
  }

  place(object: TruthObject, instance: number, result: PlacedMesh): PlacedMesh {
    const { modelView: m, instances } = object;
    const { rows } = result;
    result.object = object;
    result.geometry = this.geometries.get(object.geometry) as TruthGeometry;
    const triangles = Math.floor(result.geometry.index.length / 3);
    result.firstId = object.firstId + instance * triangles;
    result.endId = result.firstId + triangles;
    for (let row = 0; row < 3; row++) {
      const scale = row === 0 ? this.focalX : row === 1 ? this.focalY : -1;
      for (let column = 0; column < 4; column++) {
        let sum = instances ? 0 : m[4 * column + row];
        if (instances)
          for (let k = 0; k < 4; k++) sum += m[4 * k + row] * instances[16 * instance + 4 * column + k];
        rows[4 * row + column] = scale * sum;
      }
    }
    return result;
  }

  /** Makes `result` the placement that a triangle belongs to, unless it is that already. */
  placeOwner(id: number, result: PlacedMesh): PlacedMesh {
    if (id >= result.firstId && id < result.endId) return result;
    const { objects } = this;
    let low = 0;
    for (let high = objects.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (objects[middle].firstId <= id) low = middle;
      else high = middle;
    }
    const { index } = this.geometries.get(objects[low].geometry) as TruthGeometry;
    const instance = Math.floor((id - objects[low].firstId) / Math.floor(index.length / 3));
    return this.place(objects[low], instance, result);
  }

  /** Where the rasteriser puts a coordinate, in pixels. */
  snap(pixels: number): number {
    return Math.round(pixels / this.grid) * this.grid;
  }
}
