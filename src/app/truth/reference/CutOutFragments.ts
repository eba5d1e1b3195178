import type { TriangleFilter } from '../types.js';
import { ProjectedTriangle } from './ProjectedTriangle.js';
import { ReferenceRasteriser } from './ReferenceRasteriser.js';
import type { TruthScene } from './TruthScene.js';

/** Each layer costs a draw. Behind this many holes, which takes a whole tree in one pixel, the pixel is undecidable. */
const MAX_LAYERS = 64;

/**
 * Finds out which fragments of cut-outs, such as leaves and fences, are solid. That depends on how the driver filters a
 * texture, so the GPU is asked. It has shown one solid fragment at each pixel, though perhaps not the nearest. The
 * fragments that float64 puts in front of that one, or level with it, are then drawn alone, one layer of them at a
 * time, as in depth peeling (Everitt, 2001). No strategy's order is taken on trust.
 */
export class CutOutFragments {
  /** For each layer, its pixels and their triangles in turn. */
  private readonly layers: number[][] = [];
  /** At each pixel, how many fragments are in doubt. */
  private readonly counts: Uint8Array;
  /** Those of the fragments in doubt that have proved solid: see `keyOf`. */
  private readonly solid = new Set<number>();

  /** `shown` has the triangle of one solid fragment at each pixel, and 0 where there is none. */
  constructor(
    scene: TruthScene,
    private readonly shown: Uint32Array,
  ) {
    const { layers } = this;
    const counts = (this.counts = new Uint8Array(shown.length));
    const bounds = boundsOf(scene, shown);
    const note = (pixel: number, { id, roundingShare }: ProjectedTriangle, inverseDistance: number) => {
      const isInDoubt = id !== shown[pixel] && inverseDistance * (1 + roundingShare) >= bounds[pixel];
      if (isInDoubt && counts[pixel] <= MAX_LAYERS && counts[pixel]++ < MAX_LAYERS)
        (layers[counts[pixel] - 1] ??= []).push(pixel, id);
      return false;
    };
    const objects = scene.objects.filter(({ isCutOut }) => isCutOut);
    new ReferenceRasteriser(scene, { x: 0, y: 0, ...scene.view }, { objects, isSolid: note });
  }

  /** The fragments to draw next, or null once all are known. */
  nextLayer(): TriangleFilter | null {
    const layer = this.layers.pop();
    if (!layer) return null;
    const owners = new Uint32Array(this.shown.length);
    const triangles = new Set<number>();
    for (let i = 0; i < layer.length; i += 2) triangles.add((owners[layer[i]] = layer[i + 1]));
    return { owners, triangles: Uint32Array.from(triangles).sort() };
  }

  /** Takes the picture of a layer. */
  addSolid(ids: Uint32Array): void {
    for (let pixel = 0; pixel < ids.length; pixel++)
      if (ids[pixel]) this.solid.add(this.keyOf(pixel, ids[pixel]));
  }

  /** A fragment behind the one that was shown counts as a hole, since it cannot be the nearest. */
  readonly isSolid = (pixel: number, { id }: ProjectedTriangle): boolean =>
    this.shown[pixel] === id || (this.counts[pixel] > 0 && this.solid.has(this.keyOf(pixel, id)));

  isUnknownAt(pixel: number): boolean {
    return this.counts[pixel] > MAX_LAYERS;
  }

  private keyOf(pixel: number, id: number): number {
    return id * this.shown.length + pixel;
  }
}

/** At each pixel, the least inverse distance that could tie with the fragment that was shown. Infinity where none was. */
function boundsOf(scene: TruthScene, shown: Uint32Array): Float64Array {
  const { width, height } = scene.view;
  const triangle = new ProjectedTriangle(scene);
  return Float64Array.from(shown, (id, pixel) => {
    if (id === 0) return Infinity;
    const [x, y] = [(pixel % width) + 0.5 - width / 2, Math.floor(pixel / width) + 0.5 - height / 2];
    return triangle.set(id).inverseDistance(x, y) * (1 - triangle.roundingShare);
  });
}
