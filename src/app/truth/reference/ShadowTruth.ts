import { ProjectedTriangle } from './ProjectedTriangle.js';
import { ReferenceRasteriser } from './ReferenceRasteriser.js';
import { PlacedMesh, type TruthScene } from './TruthScene.js';
import type { TruthObject, TruthView } from '../types.js';

/** The scene from a lamp, with the same triangle ids. */
export interface LampView {
  readonly objects: TruthObject[];
  readonly view: TruthView;
  /** From the eye's coordinates to the lamp's. */
  readonly toLamp: readonly number[];
  readonly bias: number;
  readonly slopeBias: number;
}

const [LIT, SHADED] = [1, 2];
/** Points are sorted into squares of this many texels a side, so that a triangle need only be tried on a few. */
const BIN = 8;
/** A caster must be nearer than a point by this share, so that no surface shades itself at a shared edge. */
const APART = 1e-9;

/**
 * Says which pixels a shadow map got wrong. The truth is whether a ray from the pixel's own point reaches the lamp.
 * A pixel is left out only if a map of the same size and bias, with perfect depth, would get it wrong too.
 */
export class ShadowTruth {
  /** For each pixel: its point's place in the map, from the middle, and its inverse distance from the lamp. */
  private readonly points: Float64Array;
  /** What the perfect map makes of each pixel; 0 outside it. */
  private readonly ideal: Uint8Array;
  /** 1 where the surface faces away from the lamp, which needs no ray. */
  private readonly facesAway: Uint8Array;

  /** `pointAt` gives a pixel's point, in the eye's coordinates, on its triangle in `owners`. */
  constructor(
    private readonly scene: TruthScene,
    { toLamp: m, bias, slopeBias }: LampView,
    private readonly owners: Uint32Array,
    pointAt: (pixel: number) => number[],
  ) {
    const { width, height } = scene.view;
    const map = new ReferenceRasteriser(scene, { x: 0, y: 0, width, height }).ids;
    const [receiver, caster] = [new ProjectedTriangle(scene), new ProjectedTriangle(scene)];
    this.points = new Float64Array(3 * owners.length);
    this.ideal = new Uint8Array(owners.length);
    this.facesAway = new Uint8Array(owners.length);
    for (let at = 0; at < owners.length; at++) {
      if (!owners[at]) continue;
      const [a, b, c] = pointAt(at);
      const inverseDistance = -1 / (m[2] * a + m[6] * b + m[10] * c + m[14]);
      const x = scene.focalX * inverseDistance * (m[0] * a + m[4] * b + m[8] * c + m[12]);
      const y = scene.focalY * inverseDistance * (m[1] * a + m[5] * b + m[9] * c + m[13]);
      if (!(inverseDistance > 0 && 2 * Math.abs(x) < width && 2 * Math.abs(y) < height)) continue;
      this.points.set([x, y, inverseDistance], 3 * at);
      const [texelX, texelY] = [Math.floor(x) + 0.5, Math.floor(y) + 0.5];
      const held = map[(Math.floor(y) + height / 2) * width + Math.floor(x) + width / 2];
      const { slopeX, slopeY, isFacing } = receiver.set(owners[at]);
      // As in floodlight.glsl.
      const allowed =
        inverseDistance * (1 + bias) +
        Math.max(slopeX * (texelX - x) + slopeY * (texelY - y), 0) +
        slopeBias * (Math.abs(slopeX) + Math.abs(slopeY));
      this.facesAway[at] = isFacing ? 0 : 1;
      this.ideal[at] =
        isFacing && (!held || caster.set(held).inverseDistance(texelX, texelY) <= allowed) ? LIT : SHADED;
    }
  }

  countWrong(shown: Uint32Array): number {
    const { ideal, facesAway } = this;
    const disputed: number[] = [];
    for (let at = 0; at < shown.length; at++)
      if (shown[at] && ideal[at] && shown[at] !== ideal[at]) disputed.push(at);
    const blocked = this.findBlocked(disputed);
    return disputed.filter((at) => (facesAway[at] || blocked.has(at) ? SHADED : LIT) !== shown[at]).length;
  }

  /** Those of some pixels whose rays to the lamp meet a triangle. */
  private findBlocked(pixels: number[]): Set<number> {
    const { scene, points, owners } = this;
    const { width, height } = scene.view;
    const [columns, rows] = [width / BIN, height / BIN];
    const bins = new Array<number[] | undefined>(columns * rows);
    const binOf = (place: number, count: number) =>
      Math.min(Math.max(Math.floor(place / BIN + count / 2), 0), count - 1);
    for (const at of pixels)
      (bins[binOf(points[3 * at + 1], rows) * columns + binOf(points[3 * at], columns)] ??= []).push(at);
    const blocked = new Set<number>();
    const [face, placement] = [new ProjectedTriangle(scene), new PlacedMesh()];
    for (const object of scene.objects) {
      const { firstId, endId } = scene.place(object, 0, placement);
      for (let id = firstId; id < endId && pixels.length > 0; id++) {
        const { corners: c, most, least, isFacing } = face.set(id, placement);
        // Back faces are not drawn into the map, and what is wholly behind the lamp shades nothing.
        if (!isFacing || least < 0) continue;
        const span = (axis: number, count: number) => {
          const places = [c[axis] / c[2], c[axis + 3] / c[5], c[axis + 6] / c[8]];
          return most === Infinity
            ? [0, count - 1]
            : [binOf(Math.min(...places), count), binOf(Math.max(...places), count)];
        };
        const [[left, right], [bottom, top]] = [span(0, columns), span(1, rows)];
        for (let row = bottom; row <= top; row++) {
          for (let column = left; column <= right; column++) {
            for (const at of bins[row * columns + column] ?? []) {
              const [x, y] = [points[3 * at], points[3 * at + 1]];
              if (
                id !== owners[at] &&
                face.inverseDistance(x, y) > points[3 * at + 2] * (1 + APART) &&
                face.inset(x, y) >= 0
              )
                blocked.add(at);
            }
          }
        }
      }
    }
    return blocked;
  }
}
