import type { SamplePlace } from '../buffers/measureResolvedSample.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';

/** A distance in depth, as the sum of three parts. gl.polygonOffset has the first two. */
export interface Offset {
  /** As much as the surface's depth changes over so many pixels. */
  pixels: number;
  /** So many steps of the depth buffer. */
  steps: number;
  /** This share of the distance from the eye. */
  share: number;
}

/** The faces that a line or a point may lie on, and how near to one it must be. */
export interface Surfaces extends Readonly<Omit<Offset, 'share'>> {
  readonly depths: WebGLTexture;
  /** Where in its pixel each of those depths was taken. */
  readonly sample: SamplePlace;
  /** How far it is pushed back among other lines, at a distance of 1. */
  readonly back: number;
}

/**
 * One GL draw of an object, as plain data. A strategy describes each object with one or more of these, the
 * coplanar rule may turn them into others, and three/DrawExecutor.ts submits them.
 */
export interface Draw {
  /* A strategy sets these. */

  patch: ShaderPatch;
  /** The part of the depth buffer to draw into, as for gl.depthRange. */
  readonly depthRange: { start: number; end: number };
  /** For segment.glsl: clip z = perDistance·z + perBeyond·(z − eyeShift) + constant. The shift must be a float32. */
  readonly clipZ: { perDistance: number; perBeyond: number; constant: number; eyeShift: number };
  /**
   * Whether it draws the object again, for another stretch of distance. That is skipped for a material that
   * has to take the technique's `perPixel` patch in place of `patch`, which covers all distances at once.
   */
  isRepeat: boolean;

  /* The coplanar rule sets these. */

  /** What it writes, of all that the material would. The stencil goes with colour. */
  writes: 'all' | 'depth' | 'colour';
  /** How far its depth is pushed away from the eye, besides the material's own polygon offset. */
  readonly depthBias: Offset;
  /** Whether a test for equal depth also passes what is nearer. */
  relaxesEqual: boolean;
  /** For a line or a point that is to be brought in front of the face under it. */
  surfaces: Surfaces | null;
}

/** The draws of one object. The records are used again for the next, since a frame may have tens of thousands. */
export class DrawList {
  length = 0;
  private readonly pool: Draw[] = [];

  at(index: number): Readonly<Draw> {
    return this.pool[index];
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  /** Adds a draw that does as the material says, over the whole depth range. Returns it, to be filled in further. */
  add(patch: ShaderPatch): Draw {
    const draw = (this.pool[this.length++] ??= emptyDraw(patch));
    const { depthRange, clipZ, depthBias } = draw;
    draw.patch = patch;
    depthRange.start = 0;
    depthRange.end = 1;
    clipZ.perDistance = clipZ.perBeyond = clipZ.constant = clipZ.eyeShift = 0;
    draw.isRepeat = false;
    draw.writes = 'all';
    depthBias.pixels = depthBias.steps = depthBias.share = 0;
    draw.relaxesEqual = false;
    draw.surfaces = null;
    return draw;
  }

  /** Adds a draw with what a strategy has set in another. */
  addLike({ patch, depthRange, clipZ, isRepeat }: Readonly<Draw>): Draw {
    const draw = this.add(patch);
    draw.depthRange.start = depthRange.start;
    draw.depthRange.end = depthRange.end;
    draw.clipZ.perDistance = clipZ.perDistance;
    draw.clipZ.perBeyond = clipZ.perBeyond;
    draw.clipZ.constant = clipZ.constant;
    draw.clipZ.eyeShift = clipZ.eyeShift;
    draw.isRepeat = isRepeat;
    return draw;
  }
}

const emptyDraw = (patch: ShaderPatch): Draw => ({
  patch,
  depthRange: { start: 0, end: 1 },
  clipZ: { perDistance: 0, perBeyond: 0, constant: 0, eyeShift: 0 },
  isRepeat: false,
  writes: 'all',
  depthBias: { pixels: 0, steps: 0, share: 0 },
  relaxesEqual: false,
  surfaces: null,
});
