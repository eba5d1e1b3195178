import { clamp } from '../../../common/maths.js';
import type { FightingPixels, Swatch } from '../types.js';
import type { ProjectedTriangle } from './ProjectedTriangle.js';

/** A pixel at which two triangles fight. `x` and `y` count from the middle of the picture. */
export interface ContestedPixel {
  readonly nearest: ProjectedTriangle;
  readonly other: ProjectedTriangle;
  readonly x: number;
  readonly y: number;
  readonly cause: FightingPixels['cause'];
}

/** Colours are compared at about so many pixels of a picture, since each costs some geometry. */
const SAMPLES = 8192;
/** However small a contest is, it gets enough of them to meet the pattern of a texture. */
const MIN_SAMPLES = 8;
/** In an instanced mesh each sample may take a draw of its own. */
const MAX_SAMPLES = 512;
/** The corners of a swatch, in pixels from its centre. It reaches no other centre, even once they are snapped. */
const SWATCH_CORNERS = [
  [-0.7, -0.6],
  [0.7, -0.6],
  [0, 0.8],
];

/** At most so many of some pixels, evenly spaced among them. */
export function spreadOver(pixels: ArrayLike<number>, most: number): number[] {
  const length = Math.min(pixels.length, most);
  return Array.from({ length }, (_, i) => pixels[Math.floor((i * pixels.length) / length)]);
}

type Surface = Pick<ProjectedTriangle, 'object' | 'name'>;

const isSameSurface = (a: Surface, b: Surface) => a.object === b.object && a.name === b.name;
/** A copy, since a ProjectedTriangle is used again for other triangles. */
const surfaceOf = ({ object, name }: Surface): Surface => ({ object, name });

/** Sorts the pixels of a picture by the surfaces that fight there. Meshes are kept apart, even if they share a name. */
export function findFightingPixels(
  size: number,
  contestAt: (pixel: number) => ContestedPixel | null,
): FightingPixels[] {
  const groups = new Map<string, number[]>();
  let last: { nearest: Surface; other: Surface; cause: string; pixels: number[] } | undefined;
  for (let at = 0; at < size; at++) {
    const contest = contestAt(at);
    if (!contest) continue;
    const { nearest, other, cause } = contest;
    if (cause !== last?.cause || !isSameSurface(nearest, last.nearest) || !isSameSurface(other, last.other)) {
      const surfaces = [nearest, other].map(({ object, name }) => `${object.firstId} ${name}`);
      const key = JSON.stringify([surfaces.sort(), cause]);
      last = { nearest: surfaceOf(nearest), other: surfaceOf(other), cause, pixels: groups.get(key) ?? [] };
      groups.set(key, last.pixels);
    }
    last.pixels.push(at);
  }
  const all = [...groups.values()];
  const sampledShare = SAMPLES / all.reduce((sum, pixels) => sum + pixels.length, 0);
  return all.map((pixels) => contestOf(pixels, sampledShare, contestAt as (at: number) => ContestedPixel));
}

function contestOf(
  pixels: number[],
  sampledShare: number,
  contestAt: (pixel: number) => ContestedPixel,
): FightingPixels {
  const { nearest, other, cause } = contestAt(pixels[0]);
  const objects = [nearest.name, other.name] as const;
  // Our world's surfaces are painted to differ, and their shaders need more than a triangle to draw from.
  const isCompared = nearest.object.isUserContent && other.object.isUserContent;
  const count = clamp(Math.round(sampledShare * pixels.length), MIN_SAMPLES, MAX_SAMPLES);
  const samples = spreadOver(pixels, isCompared ? count : 0).flatMap((at) => {
    const pixel = contestAt(at);
    const [first, second] = [pixel.nearest, pixel.other].map((triangle) => swatchOf(triangle, pixel));
    return first && second ? { at, swatches: [first, second] as const } : [];
  });
  return { objects, cause, pixels: Uint32Array.from(pixels), samples };
}

/** Null if the triangle's horizon crosses the pixel. */
function swatchOf(triangle: ProjectedTriangle, { x, y }: ContestedPixel): Swatch | null {
  const corners = SWATCH_CORNERS.map(([right, up]) => triangle.weightsAt(x + right, y + up));
  if (!corners.every((weights) => weights !== null)) return null;
  return { id: triangle.id, corners: triangle.isAnticlockwise ? corners : corners.reverse() };
}
