import type { Curve, Range } from '../../../library/lean.js';
import { logCurve } from '../../../library/tools.js';

/* What the GPU does around the depth test, in float64: clipping, interpolation, and early rejection. */

/** The part of an object that lies between the planes, or null if none does. */
export function clipToRange(object: Range, planes: Range): Range | null {
  const [near, far] = [Math.max(object.near, planes.near), Math.min(object.far, planes.far)];
  return far > near ? { near, far } : null;
}

/** As in logarithm.glsl: behind the eye there is no logarithm, so its argument is kept above this. */
const MIN_ARGUMENT = 1e-6;

/** An edge is tried at this many distances, evenly spread by ratio. */
const EDGE_SAMPLES = 400;

/** A part of an edge that fares alike. */
export interface Stretch {
  readonly near: number;
  far: number;
  readonly fate: 'drawn' | 'loses' | 'clipped';
}

/** One edge of a triangle under the vertex logarithm. Its first vertex may lie behind the eye. */
export class LogEdge {
  readonly curve: Curve;

  constructor(
    planes: Range,
    readonly vertices: Range,
  ) {
    this.curve = logCurve(planes, 1 / planes.near, 0);
  }

  /** The depth that the rasteriser gives the point at a distance. Clip z is linear along the edge, so this is linear on screen. */
  interpolatedDepth(distance: number): number {
    const { curve } = this;
    const { near, far } = this.vertices;
    const clipZ = (z: number) => curve.encode(Math.max(z, MIN_ARGUMENT * curve.near)) * z;
    const along = (distance - near) / (far - near);
    return (clipZ(near) + along * (clipZ(far) - clipZ(near))) / distance;
  }

  /** What becomes of the edge from a distance on, against a finely divided surface that lies `behind` times as far away. */
  stretches(from: number, behind: number): Stretch[] {
    const [start, end] = [Math.max(from, this.vertices.near), this.vertices.far];
    const distanceOf = (sample: number) => start * (end / start) ** (sample / EDGE_SAMPLES);
    const stretches: Stretch[] = [];
    for (let i = 0; end > start && i < EDGE_SAMPLES; i++) {
      const fate = this.fateAt(distanceOf(i + 0.5), behind);
      const last = stretches.at(-1);
      if (last?.fate === fate) last.far = distanceOf(i + 1);
      else stretches.push({ near: distanceOf(i), far: distanceOf(i + 1), fate });
    }
    return stretches;
  }

  private fateAt(distance: number, behind: number): Stretch['fate'] {
    const depth = this.interpolatedDepth(distance);
    if (depth < 0 || depth > 1) return 'clipped';
    return depth > this.curve.encode(behind * distance) ? 'loses' : 'drawn';
  }
}

/**
 * For the fragments of one pixel, at these distances and in the order of drawing: whether each is shaded.
 * An early test skips one that is behind what the pixel holds. A shader that writes depth must run for them all.
 */
export function shadedFragments(distances: readonly number[], hasEarlyTest: boolean): boolean[] {
  return distances.map((distance, i) => !hasEarlyTest || distance <= Math.min(...distances.slice(0, i)));
}
