import type { Curve, Range } from './precision/curves.js';
import type { DepthFormat } from './precision/formats.js';
import type { Rounding } from './precision/PrecisionModel.js';
import type { DrawList } from './draws/Draw.js';
import type { Encoding } from './Encoding.js';
import type { ShaderPatch } from './shaders/ShaderPatch.js';

export type { ShaderPatch };

/**
 * One way to store depth. Each has a file in strategies/, its GLSL in shaders/, and a line in strategies/index.ts.
 * strategies/wBuffer.ts is the shortest example.
 */
export interface Strategy<Name extends string = string> {
  readonly name: Name;
  readonly summary: string;
  readonly defaultFormat: DepthFormat;
  readonly options: Readonly<Record<string, OptionRule>>;
  /** What the app's panel calls each option. */
  readonly optionLabels?: Readonly<Record<string, string>>;
  /** Throws an InputError for options that do not go together. */
  check?(spec: Spec): void;
  /** Its map from distance to depth in float64, for charts and predictions. Nothing is drawn with it. */
  curve(spec: Spec, range: Range): Curve;
  /** For a strategy whose curve depends on the view: the one to assume at `distance`. */
  curveAround?(spec: Spec, distance: number, range: Range): Curve;
  /** By default, that of a float32 view distance and nothing more. */
  readonly rounding?: Rounding;
  /** What a scene gives up by using it. */
  costs(spec: Spec, device: Device): string[];
  /** Specs that use other shaders than its name alone does. Warm-ups and tests try these too. */
  readonly otherPaths?: readonly string[];
  /**
   * GLSL that reads its depth back: `pdDistanceAt(depth)`, and that function's slope, `pdMetresPerDepth(depth)`.
   * It is one of strategies/decoders.ts. A curve that is linear in 1/z between knots needs none.
   */
  readonly decoder?: string;
  /** How it draws. */
  technique(spec: Spec, device: Device): Technique;
}

/** A parsed `name[:format][:key=value]...`. `options` holds only the keys that were given. */
export interface Spec {
  readonly strategy: Strategy;
  readonly format: DepthFormat;
  readonly options: Readonly<Record<string, string | number | undefined>>;
}

/** The values that an option takes: words, or numbers in a closed range. */
export type OptionRule = readonly string[] | { readonly min: number; readonly max: number };

export interface Device {
  readonly clipControl: boolean;
}

/** A spec, made concrete for one device. Frames nest, so it keeps nothing from `begin` for `describe`. */
export interface Technique {
  /** What is really being done, in a few words. */
  readonly path: string;
  /** Clear to 0 and keep the greater depth. */
  readonly reversed?: boolean;
  /** Clip z to [0, w] instead of [−w, w]. */
  readonly clipControl?: boolean;
  /** Draw beyond the camera's far plane. */
  readonly infinite?: boolean;
  /** Its vertex patch bends a plane, and by more in a larger triangle, so coplanar faces need the other. */
  readonly bendsPlanes?: boolean;
  /** It has no curve for a projection without a far plane. */
  readonly needsFar?: boolean;
  /**
   * Its curve as a fragment shader, which every technique that patches shaders has, if only to fall back on: an
   * oblique projection and a material that writes its own depth get this whatever `describe` would choose.
   * Null means that shaders are left as they are, and depth is stock's.
   */
  readonly perPixel: ShaderPatch | null;
  /** Those that `describe` may ask for, so that they can be compiled ahead. */
  readonly patches?: readonly ShaderPatch[];
  /** How it draws a deep orthographic view. Without this, that keeps stock depth, which is linear already. */
  readonly orthographic?: Technique;
  /** Called once in each frame, after culling and before any drawing, to fill in the frame's encoding. */
  begin?(frame: FramePlan): void;
  /** Called for each object, to add the draws that it needs. Without this, every object gets one, with `perPixel`. */
  describe?(draws: DrawList, encoding: Encoding, object: Drawable): void;
}

/** What a technique is given in `begin`. */
export interface FramePlan {
  /** For the technique to fill in. */
  readonly encoding: Encoding;
  /** That of the depth which this frame will be tested against, if it was drawn through the same projection. */
  readonly previous: Encoding | null;
  readonly isMultisampled: boolean;
  readonly extents: Extents;
  /** Set it to have every object drawn with the technique's `perPixel` patch. */
  allPerPixel: boolean;
}

/** Where an object lies along the view axis. */
export interface Extent {
  near: number;
  far: number;
  /** Half the diagonal of its bounds. */
  radius: number;
  /** False when a shader, a skeleton or a callback may move vertices outside those bounds. */
  isReliable: boolean;
}

/** The extents of all that a frame draws with a depth test. They are measured when first asked for. */
export interface Extents {
  /** Each object in view, and each instance of a small instanced mesh. */
  eachInView(visit: (extent: Readonly<Extent>) => void): void;
  every(test: (extent: Readonly<Extent>) => boolean): boolean;
}

/** One object that three.js is about to draw. */
export interface Drawable {
  readonly isBlended: boolean;
  extent(): Readonly<Extent>;
}
