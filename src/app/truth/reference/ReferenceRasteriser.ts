import { ProjectedTriangle } from './ProjectedTriangle.js';
import { PlacedMesh, type TruthScene } from './TruthScene.js';
import type { TruthObject } from '../types.js';

/** Triangles are cut this many pixels from the middle, where float64 still multiplies snapped places well. */
const GUARD_BAND = 2 ** 17;
/** Within this many pixels of an edge is on it, as far as float64 can tell. */
const ON_EDGE = 1e-6;

/** Pixels from the lower left corner. */
export interface PixelRect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface RasterOptions {
  /** A triangle to leave out, to see what lies behind it. */
  readonly without?: number;
  /** The objects to draw. Default: all. */
  readonly objects?: readonly TruthObject[];
  /** Asked of each fragment of a cut-out. `pixel` counts through the whole picture, rows from the bottom. */
  isSolid?(pixel: number, triangle: ProjectedTriangle, inverseDistance: number): boolean;
}

/**
 * A perfect depth buffer. It covers the pixels that the driver's snapped vertices cover, orders them
 * by the true planes in float64, and has no near or far plane.
 */
export class ReferenceRasteriser {
  /** The nearest triangle at each pixel of the window, rows from the bottom. */
  readonly ids: Uint32Array;
  /** Another triangle that lies in the plane of that one, or 0. */
  readonly tied: Uint32Array;
  /** The pixels whose nearest triangle is the user's. */
  readonly contentPixels: number = 0;
  private readonly inverseDistances: Float64Array;
  /** ProjectedTriangle.roundingShare, for each triangle that has been drawn. */
  private roundingShares = new Float32Array(1);
  private readonly triangle: ProjectedTriangle;
  private readonly rival: ProjectedTriangle;
  /** The centre of the window's first pixel, from the middle of the picture. */
  private readonly originX: number;
  private readonly originY: number;
  /** For each vertex of the mesh in hand: its snapped place in the window, and the sides that it is beyond. */
  private xs = new Float64Array(0);
  private ys = new Float64Array(0);
  private beyond = new Uint8Array(0);

  constructor(
    private readonly scene: TruthScene,
    private readonly window: PixelRect,
    private readonly options: RasterOptions = {},
  ) {
    const size = window.width * window.height;
    this.ids = new Uint32Array(size);
    this.tied = new Uint32Array(size);
    this.inverseDistances = new Float64Array(size);
    this.triangle = new ProjectedTriangle(scene);
    this.rival = new ProjectedTriangle(scene);
    this.originX = window.x + 0.5 - scene.view.width / 2;
    this.originY = window.y + 0.5 - scene.view.height / 2;
    const placement = new PlacedMesh();
    for (const object of options.objects ?? scene.objects) {
      for (let i = 0; i < (object.instances?.length ?? 16) / 16; i++)
        this.drawMesh(scene.place(object, i, placement));
    }
    if (!scene.objects.some((object) => object.isUserContent)) return;
    for (const id of this.ids)
      if (id && scene.placeOwner(id, placement).object.isUserContent) this.contentPixels++;
  }

  private project({ geometry: { position }, rows: m }: PlacedMesh): void {
    const count = position.length / 3;
    if (this.xs.length < count) {
      this.xs = new Float64Array(count);
      this.ys = new Float64Array(count);
      this.beyond = new Uint8Array(count);
    }
    const { xs, ys, beyond, scene, originX, originY } = this;
    const right = originX + this.window.width;
    const top = originY + this.window.height;
    for (let i = 0; i < count; i++) {
      const a = position[3 * i];
      const b = position[3 * i + 1];
      const c = position[3 * i + 2];
      const x = m[0] * a + m[1] * b + m[2] * c + m[3];
      const y = m[4] * a + m[5] * b + m[6] * c + m[7];
      const w = m[8] * a + m[9] * b + m[10] * c + m[11];
      xs[i] = scene.snap(x / w) - originX;
      ys[i] = scene.snap(y / w) - originY;
      beyond[i] =
        (x < (originX - 1) * w ? 1 : 0) |
        (x > right * w ? 2 : 0) |
        (y < (originY - 1) * w ? 4 : 0) |
        (y > top * w ? 8 : 0) |
        (Math.max(Math.abs(x), Math.abs(y)) < GUARD_BAND * w ? 0 : 16);
    }
  }

  private drawMesh(placement: PlacedMesh): void {
    this.project(placement);
    if (this.roundingShares.length < placement.endId) {
      const larger = new Float32Array(2 * placement.endId);
      larger.set(this.roundingShares);
      this.roundingShares = larger;
    }
    const { xs, ys, beyond } = this;
    const { index } = placement.geometry;
    for (let id = placement.firstId, at = 0; id < placement.endId; id++, at += 3) {
      const a = index[at];
      const b = index[at + 1];
      const c = index[at + 2];
      if (beyond[a] & beyond[b] & beyond[c] & 15 || id === this.options.without) continue;
      if ((beyond[a] | beyond[b] | beyond[c]) & 16) this.drawCut(id, placement);
      else this.drawTriangle(id, placement, xs[a], ys[a], xs[b], ys[b], xs[c], ys[c]);
    }
  }

  /** The four sides of the guard band meet at the eye, so they also cut away all that is behind it. */
  private drawCut(id: number, placement: PlacedMesh): void {
    const { corners } = this.triangle.set(id, placement);
    let polygon = [0, 3, 6].map((at) => [...corners.subarray(at, at + 3)]);
    for (let side = 0; side < 4; side++) {
      const margin = (point: number[]) => GUARD_BAND * point[2] + (side & 1 ? 1 : -1) * point[side >> 1];
      polygon = polygon.flatMap((from, i, all) => {
        const to = all[(i + 1) % all.length];
        const kept = margin(from) > 0 ? [from] : [];
        if (margin(from) > 0 === margin(to) > 0) return kept;
        // Always from the inside out, so that two triangles cut their common edge at one point.
        const [inner, outer] = kept.length ? [from, to] : [to, from];
        const share = margin(inner) / (margin(inner) - margin(outer));
        return [...kept, inner.map((value, k) => value + share * (outer[k] - value))];
      });
    }
    const xs = polygon.map(([x, , w]) => this.scene.snap(x / w) - this.originX);
    const ys = polygon.map(([, y, w]) => this.scene.snap(y / w) - this.originY);
    for (let i = 2; i < polygon.length; i++)
      this.drawTriangle(id, placement, xs[0], ys[0], xs[i - 1], ys[i - 1], xs[i], ys[i]);
  }

  /** In these coordinates pixel centres are whole numbers. */
  private drawTriangle(
    id: number,
    placement: PlacedMesh,
    ax: number,
    ay: number,
    bx: number,
    by: number,
    cx: number,
    cy: number,
  ): void {
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    if (!(Math.abs(area) > 0) || area * placement.object.winding < 0) return;
    const { keepsLeft, keepsBottom } = this.scene.view.snapping;
    const firstRow = Math.max(firstFrom(Math.min(ay, by, cy), keepsBottom), 0);
    const endRow = Math.min(firstFrom(Math.max(ay, by, cy), keepsBottom), this.window.height);
    for (let row = firstRow; row < endRow; row++) {
      const aBelow = keepsBottom ? ay <= row : ay < row;
      const bBelow = keepsBottom ? by <= row : by < row;
      const cBelow = keepsBottom ? cy <= row : cy < row;
      const one = aBelow !== bBelow ? crossing(ax, ay, bx, by, row) : crossing(bx, by, cx, cy, row);
      const two = aBelow !== cBelow ? crossing(ax, ay, cx, cy, row) : crossing(bx, by, cx, cy, row);
      const start = Math.max(firstFrom(Math.min(one, two), keepsLeft), 0);
      const end = Math.min(firstFrom(Math.max(one, two), keepsLeft), this.window.width);
      if (start < end) this.drawSpan(this.triangle.set(id, placement), row, start, end);
    }
  }

  private drawSpan(triangle: ProjectedTriangle, row: number, start: number, end: number): void {
    const { ids, tied, inverseDistances, roundingShares, originX } = this;
    const { id, roundingShare, slopeX, least, most } = triangle;
    const { laterWins, width } = this.scene.view;
    const isSolid = triangle.object.isCutOut ? this.options.isSolid : undefined;
    const rowStart = (this.window.y + row) * width + this.window.x;
    const y = row + this.originY;
    const atRow = triangle.slopeY * y + triangle.middle;
    roundingShares[id] = roundingShare;
    for (let column = start, at = row * this.window.width + start; column < end; column++, at++) {
      const x = column + originX;
      const plane = slopeX * x + atRow;
      const own = plane < least ? least : plane > most ? most : plane;
      if (isSolid && !isSolid(rowStart + column, triangle, own)) continue;
      const lead = own - inverseDistances[at];
      const current = ids[at];
      const isTie =
        current !== 0 &&
        Math.abs(lead) < own * (roundingShare + roundingShares[current]) &&
        this.isTie(triangle, current, x, y);
      const wins = isTie && laterWins ? triangle.isLaterThan(this.rival) : lead > 0;
      if (isTie) tied[at] = wins ? current : id;
      else if (wins) tied[at] = 0;
      if (wins) {
        inverseDistances[at] = own;
        ids[at] = id;
      }
    }
  }

  private isTie(triangle: ProjectedTriangle, current: number, x: number, y: number): boolean {
    const rival = this.rival.set(current);
    if (current === triangle.id || (triangle.isSeeThrough && rival.isSeeThrough)) return false;
    if (!triangle.isCoplanarWith(rival, x, y)) return false;
    // Neighbours in one plane may both reach a pixel on the line between them, but they do not overlap.
    return triangle.inset(x, y) > -ON_EDGE === rival.inset(x, y) > -ON_EDGE;
  }
}

/** The first whole number past an edge, or on it if `keeps`. */
const firstFrom = (edge: number, keeps: boolean) => (keeps ? Math.ceil(edge) : Math.floor(edge) + 1);

/** Where an edge crosses a row; always from its lower end, so that both its triangles get the same answer. */
const crossing = (x0: number, y0: number, x1: number, y1: number, row: number) =>
  y0 < y1 ? x0 + ((row - y0) * (x1 - x0)) / (y1 - y0) : x1 + ((row - y1) * (x0 - x1)) / (y0 - y1);
