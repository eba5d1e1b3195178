import { Ray, Triangle, Vector2, Vector3 } from 'three';
import { RayScene } from './RayScene.js';
import { Shape } from './Shape.js';
import { Verdict, type PixelFacts, type TruthGeometry, type TruthObject, type TruthView } from './types.js';

/** Rasterisers move vertices by up to 1/16 pixel; what twice that can explain is not held against a strategy. */
const SNAP = 1 / 8;
const AROUND = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [
  SNAP * Math.cos((i * Math.PI) / 4),
  SNAP * Math.sin((i * Math.PI) / 4),
]);
/** Float32 vertices cannot tell planes apart that are closer than this share of a triangle's size. */
const COPLANAR = 2e-7;
const UNCAST = 0xffffffff;

/** A triangle's plane along one ray. */
class Crossing {
  readonly triangle = new Triangle();
  readonly normal = new Vector3();
  distance = 0;
  /** The change of `distance` over one pixel, in the steepest direction. */
  slope = 0;

  set(scene: RayScene, id: number, direction: Vector3): this {
    const { normal, triangle } = this;
    const { width, height, tanX, tanY } = scene.view;
    scene.triangle(id, triangle).getNormal(normal);
    const facing = normal.dot(direction);
    this.distance = normal.dot(triangle.a) / facing;
    this.slope =
      Math.abs(this.distance / facing) *
      Math.hypot((2 * tanX * normal.x) / width, (2 * tanY * normal.y) / height);
    return this;
  }

  isCoplanarWith(other: Crossing): boolean {
    const size = Math.sqrt(Math.max(this.triangle.getArea(), other.triangle.getArea()));
    const apart = Math.abs(this.normal.dot(other.triangle.a) - this.normal.dot(this.triangle.a));
    const parallel = Math.abs(this.normal.dot(other.normal)) > 1 - 1e-12;
    return parallel && apart <= COPLANAR * size + 1e-14 * this.distance;
  }
}

/** Casts a ray through every pixel, and says where a picture of triangle ids disagrees with them. */
export class Judge {
  private readonly shapes = new Map<number, Shape>();
  private scene!: RayScene;
  private nearest = new Uint32Array();
  /** For each pixel: 0 not yet known, 1 its surface goes on for 1/8 pixel all round, 2 it does not. */
  private edges = new Uint8Array();
  private readonly truth = new Crossing();
  private readonly drawn = new Crossing();
  private readonly ray = new Ray();
  private readonly flat = new Triangle();
  private readonly point = new Vector3();
  private readonly pixel = new Vector2();

  /** Geometries given before are kept for as long as each new scene still uses them. */
  setScene(added: TruthGeometry[], objects: TruthObject[], view: TruthView): void {
    const used = new Set(objects.map((object) => object.geometry));
    for (const key of this.shapes.keys()) if (!used.has(key)) this.shapes.delete(key);
    for (const geometry of added) this.shapes.set(geometry.key, new Shape(geometry));
    this.scene = new RayScene(objects, this.shapes, view);
    this.nearest = new Uint32Array(view.width * view.height).fill(UNCAST);
    this.edges = new Uint8Array(this.nearest.length);
  }

  /** Casts through every `stride`-th pixel of some rows. Done in short runs, it leaves room to be interrupted. */
  cast(stride: number, fromRow: number, toRow: number): void {
    const { width, height } = this.scene.view;
    for (let y = Math.ceil(fromRow / stride) * stride; y < Math.min(toRow, height); y += stride) {
      for (let x = 0; x < width; x += stride) this.nearestAt(x, y);
    }
  }

  /** The nearest triangle at each pixel cast so far. */
  nearestIds(): Uint32Array {
    return this.nearest;
  }

  /** A verdict for each pixel of `ids`; with `stride` above 1, each stands for a square of that side. */
  judge(ids: Uint32Array, stride: number): Uint8Array {
    const { width, height } = this.scene.view;
    const verdicts = new Uint8Array(ids.length);
    for (let y = 0; y < height; y += stride) {
      for (let x = 0; x < width; x += stride) {
        const verdict = this.verdictAt(x, y, ids[y * width + x]);
        if (verdict === Verdict.right) continue;
        for (let row = y; row < Math.min(y + stride, height); row++) {
          verdicts.fill(verdict, row * width + x, row * width + Math.min(x + stride, width));
        }
      }
    }
    return verdicts;
  }

  /**
   * `present` is a picture in which each pixel's true triangle had no rival. Where even that is empty, away
   * from the triangle's edges, it was clipped rather than out-sorted.
   */
  markMissing(verdicts: Uint8Array, present: Uint32Array): Uint8Array {
    const { width } = this.scene.view;
    return verdicts.map((verdict, at) => {
      if (verdict !== Verdict.wrongOrder || present[at] || !this.nearest[at]) return verdict;
      return this.acrossNearEdges(at % width, Math.floor(at / width)).length > 0 ? verdict : Verdict.missing;
    });
  }

  explain(x: number, y: number, drawn: number): PixelFacts & { verdict: Verdict } {
    const { scene } = this;
    const verdict = this.verdictAt(x, y, drawn);
    const nearest = scene.cast(x + 0.5, y + 0.5);
    const { distance } = scene;
    let other = drawn;
    if (verdict === Verdict.right) other = nearest && scene.cast(x + 0.5, y + 0.5, distance * (1 + 1e-13));
    if (!nearest || !other) return { verdict, nearest, other, distance, gap: Infinity, coplanar: false };
    const direction = scene.through(x + 0.5, y + 0.5, this.ray.direction);
    const gap = Math.abs(this.drawn.set(scene, other, direction).distance - distance);
    const coplanar = this.truth.set(scene, nearest, direction).isCoplanarWith(this.drawn);
    return { verdict, nearest, other, distance, gap, coplanar };
  }

  private nearestAt(x: number, y: number): number {
    const at = y * this.scene.view.width + x;
    if (this.nearest[at] === UNCAST) this.nearest[at] = this.scene.cast(x + 0.5, y + 0.5);
    return this.nearest[at];
  }

  private verdictAt(x: number, y: number, id: number): Verdict {
    const { scene, truth, drawn, ray } = this;
    const nearest = this.nearestAt(x, y);
    if (id === nearest) return Verdict.right;
    const sameSurface = scene.surfaceOf(id) === scene.surfaceOf(nearest);
    scene.through(x + 0.5, y + 0.5, ray.direction);
    if (id) drawn.set(scene, id, ray.direction);
    const { a, b, c } = drawn.triangle;
    const pierced = id !== 0 && ray.intersectTriangle(a, b, c, false, this.point) !== null;
    // A neighbouring triangle of the same surface is right; a fold of it further along the ray is not.
    if (sameSurface && !pierced) return Verdict.right;
    if (id && nearest) {
      truth.set(scene, nearest, ray.direction);
      if (pierced && truth.isCoplanarWith(drawn)) return sameSurface ? Verdict.right : Verdict.coplanar;
      if (Math.abs(truth.distance - drawn.distance) < SNAP * Math.max(truth.slope, drawn.slope))
        return Verdict.undecidable;
    }
    if (this.isNearEdge(x, y)) return Verdict.undecidable;
    if (sameSurface ? this.isNearestNearby(x, y, id) : id && !pierced && this.isSliverNearby(x, y))
      return Verdict.undecidable;
    return id ? Verdict.wrongOrder : Verdict.missing;
  }

  private isNearEdge(x: number, y: number): boolean {
    const { scene, edges } = this;
    const at = y * scene.view.width + x;
    if (edges[at] === 0) {
      const surface = scene.surfaceOf(this.nearest[at]);
      const differs = (id: number) => scene.surfaceOf(id) !== surface;
      // Where the four pixels around show the same surface there is no edge to find, and eight rays are saved.
      const inside = x > 0 && y > 0 && x + 1 < scene.view.width && y + 1 < scene.view.height;
      const plain =
        inside &&
        ![
          this.nearestAt(x - 1, y),
          this.nearestAt(x + 1, y),
          this.nearestAt(x, y - 1),
          this.nearestAt(x, y + 1),
        ].some(differs);
      const changes = !plain && AROUND.some(([dx, dy]) => differs(scene.cast(x + 0.5 + dx, y + 0.5 + dy)));
      // A gap may be too thin for those pixels to show, but it starts at an edge of the ray's own triangle.
      edges[at] =
        changes || this.acrossNearEdges(x, y).some((point) => differs(scene.cast(...point))) ? 2 : 1;
    }
    return edges[at] === 2;
  }

  /** For each edge of the ray's own triangle within 1/8 pixel, the point just across it. */
  private acrossNearEdges(x: number, y: number): [number, number][] {
    const { scene, flat, point } = this;
    const nearest = this.nearestAt(x, y);
    if (!nearest || !this.flatten(scene.triangle(nearest, this.truth.triangle))) return [];
    const corners = [flat.a, flat.b, flat.c];
    return corners.flatMap((from, i): [number, number][] => {
      const along = point.subVectors(corners[(i + 1) % 3], from).normalize();
      const side = along.x * (y + 0.5 - from.y) - along.y * (x + 0.5 - from.x);
      const across = side + (side < 0 ? -1e-4 : 1e-4);
      return Math.abs(side) < SNAP ? [[x + 0.5 + along.y * across, y + 0.5 - along.x * across]] : [];
    });
  }

  private isNearestNearby(x: number, y: number, id: number): boolean {
    const { scene, drawn } = this;
    const halfway = (this.truth.distance + drawn.distance) / 2;
    return AROUND.some(
      ([dx, dy]) => scene.cast(x + 0.5 + dx, y + 0.5 + dy) === id || scene.distance > halfway,
    );
  }

  /** Whether the drawn triangle, though too thin for the rays around to meet, shows within 1/8 pixel. */
  private isSliverNearby(x: number, y: number): boolean {
    const { scene, flat, point } = this;
    if (!this.flatten(this.drawn.triangle)) return false;
    const centre = new Vector3(x + 0.5, y + 0.5, 0);
    if (!(flat.closestPointToPoint(centre, point).distanceTo(centre) <= SNAP)) return false;
    point.lerp(flat.getMidpoint(centre), Math.min(1e-3 / point.distanceTo(centre), 1));
    return scene.surfaceOf(scene.cast(point.x, point.y)) !== scene.surfaceOf(this.nearestAt(x, y));
  }

  /** Projects a triangle into `flat`, in pixels. False if it reaches behind the eye. */
  private flatten(triangle: Triangle): boolean {
    for (const corner of ['a', 'b', 'c'] as const) {
      if (triangle[corner].z >= 0) return false;
      const { x, y } = this.scene.toPixel(triangle[corner], this.pixel);
      this.flat[corner].set(x, y, 0);
    }
    return true;
  }
}
