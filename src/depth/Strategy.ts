import type { Curve, Range } from '../precision/curves.js';
import type { DepthFormat } from '../precision/formats.js';
import type { Rounding } from '../precision/PrecisionModel.js';
import type { Extent } from './Extent.js';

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

/**
 * GLSL added to a material. A `vertex` patch defines `float pdClipZ(float distance)`, a `fragment`
 * patch `float pdDepth(float distance)`. A `shifted` patch is a vertex patch whose function also takes
 * the distance beyond a moved-up eye. All may read `pdRange` (near, far) and `pdCurve`.
 */
export interface ShaderPatch {
  readonly key: string;
  readonly stage: 'vertex' | 'shifted' | 'fragment';
  readonly glsl: string;
}

/** One call of `DepthRenderer.render`, as a strategy sees it. */
export interface Frame {
  /** The camera's planes. A strategy may move them for its shaders. */
  near: number;
  far: number;
  /** The `pdCurve` uniform. */
  readonly curve: Float64Array;
  /** How to get distances back: see shaders/depth/viewDistance.glsl. */
  readonly decoder: {
    slice(index: number, count: number, atZero: number, atOne: number): void;
    logarithmic(c: number, offset: number, log2Top: number): void;
    linear(atZero: number, atOne: number): void;
  };
  /** Radians per pixel. */
  readonly pixelAngle: number;
  /** The steps that the buffer has where it is coarsest. */
  readonly steps: number;
  /** Calls back with the extent of every object in view. */
  eachVisible(visit: (extent: Readonly<Extent>) => void): void;
}

/** One object that three.js is about to draw. */
export interface Draw {
  readonly blended: boolean;
  /** The part of the depth buffer to draw into; all of it unless set. */
  rangeStart: number;
  rangeEnd: number;
  /** How far a `shifted` patch moves the eye up. */
  shift: number;
  extent(): Readonly<Extent>;
  /** Draws the object; with null, through its own unpatched material. */
  submit(patch: ShaderPatch | null): void;
}

/** A spec, made concrete for one device. */
export interface Technique {
  /** What is really being done, in a few words. */
  readonly path: string;
  /** Clear to 0 and keep the greater depth. */
  readonly reversed?: boolean;
  /** Clip z to [0, w] instead of [−w, w]. */
  readonly clipControl?: boolean;
  /** Draw beyond the camera's far plane. */
  readonly infinite?: boolean;
  /** For a curve that follows the view: the one that the last frame used at `distance`, if any. */
  fittedCurve?(distance: number): Curve | undefined;
  /** Every pixel writes `gl_FragDepth`, or some do. */
  readonly writesFragDepth?: boolean;
  begin(frame: Frame): void;
  draw(draw: Draw, frame: Frame): void;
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
  curveAround?(distance: number, range: Range): Curve;
  /** By default, that of a float32 view distance and nothing more. */
  readonly rounding?: Rounding;
  /** What a scene gives up by using it. */
  costs(spec: Spec, device: Device): string[];
  technique(spec: Spec, device: Device): Technique;
}
