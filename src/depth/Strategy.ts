import type { Curve, Range } from '../precision/curves.js';
import type { DepthFormat } from '../precision/formats.js';
import type { Rounding } from '../precision/PrecisionModel.js';
import type { Encoding } from './Encoding.js';
import type { ShaderPatch } from './shaders/ShaderPatch.js';

export type { ShaderPatch };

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

/** Where an object lies along the view axis. */
export interface Extent {
  near: number;
  far: number;
  /** Half the diagonal of its bounds. */
  radius: number;
  /** False when a shader, a skeleton or a callback may move vertices outside those bounds. */
  certain: boolean;
}

/** One call of `DepthRenderer.render`, as a strategy sees it. */
export interface FrameView {
  /** For the strategy to fill in. */
  readonly encoding: Encoding;
  /** That of depth which this frame must test against, if it was made through the same lens. */
  readonly earlier: Encoding | null;
  readonly isMultisampled: boolean;
  /** Has every object drawn with the technique's `perPixel` patch. */
  allPerPixel: boolean;
  /** Measures all that three.js is about to draw. */
  survey(): Survey;
}

/** The extents of a frame. */
export interface Survey {
  /** Each object in view, and each instance of a small instanced mesh. */
  eachInView(visit: (extent: Readonly<Extent>) => void): void;
  everyDrawn(test: (extent: Readonly<Extent>) => boolean): boolean;
}

/** One object that three.js is about to draw. */
export interface Draw {
  readonly blended: boolean;
  /** The part of the depth buffer to draw into; all of it unless set. */
  rangeStart: number;
  rangeEnd: number;
  /** How far a `shifted` patch moves the eye up. It must be a float32. */
  shift: number;
  /** For segment.glsl: clip z = perDistance·z + perBeyond·beyond + constant. */
  line(perDistance: number, perBeyond: number, constant: number): void;
  extent(): Readonly<Extent>;
  /** Returns false if the material had to get the technique's `perPixel` patch instead, which covers all distances. */
  submit(patch: ShaderPatch): boolean;
}

/** A spec, made concrete for one device. Frames nest, so it keeps nothing from `begin` for `draw`. */
export interface Technique {
  /** What is really being done, in a few words. */
  readonly path: string;
  /** Clear to 0 and keep the greater depth. */
  readonly reversed?: boolean;
  /** Clip z to [0, w] instead of [−w, w]. */
  readonly clipControl?: boolean;
  /** Draw beyond the camera's far plane. */
  readonly infinite?: boolean;
  /** It has no curve for a projection without a far plane. */
  readonly needsFar?: boolean;
  /**
   * Its curve in the fragment shader; null for stock depth. An oblique projection and a material that
   * writes its own depth get this whatever `draw` would choose.
   */
  readonly perPixel: ShaderPatch | null;
  begin(frame: FrameView): void;
  /** Without this, every object gets `perPixel`. */
  draw?(draw: Draw, encoding: Encoding): void;
}

export interface Strategy {
  readonly name: string;
  readonly summary: string;
  readonly defaultFormat: DepthFormat;
  readonly options: Readonly<Record<string, OptionRule>>;
  /** Throws an InputError for options that do not go together. */
  check?(spec: Spec): void;
  curve(spec: Spec, range: Range): Curve;
  /** For a strategy whose curve depends on the view: the one to assume at `distance`. */
  curveAround?(spec: Spec, distance: number, range: Range): Curve;
  /** By default, that of a float32 view distance and nothing more. */
  readonly rounding?: Rounding;
  /** What a scene gives up by using it. */
  costs(spec: Spec, device: Device): string[];
  /** Specs that take each of its ways through the GPU, besides its name alone. */
  readonly otherPaths?: readonly string[];
  technique(spec: Spec, device: Device): Technique;
}
