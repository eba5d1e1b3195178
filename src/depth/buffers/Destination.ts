import {
  FloatType,
  HalfFloatType,
  RGBAFormat,
  UnsignedByteType,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import type { DepthFormat } from '../../precision/formats.js';
import { colourStorageOf, depthFormatOf, samplesOf } from '../three/renderTargets.js';

/** What browsers give a canvas with `antialias`. Asking GL would stall it. */
const CANVAS_SAMPLES = 4;

/** What stock three.js would draw into now: the canvas, or one face and level of a render target. */
export class Destination {
  target: WebGLRenderTarget | null = null;
  face = 0;
  level = 0;
  width = 0;
  height = 0;
  /** Null if it has no depth buffer. */
  depth: DepthFormat | null = null;
  hasStencil = false;
  /** Its own samples, and those that a frame is to be drawn with. */
  ownSamples = 0;
  samples = 0;
  private hasAlpha = true;

  /** Without `wantedSamples`, a frame gets the destination's own. */
  read(renderer: WebGLRenderer, canvas: WebGLContextAttributes, wantedSamples: number | undefined): this {
    const target = (this.target = renderer.getRenderTarget());
    const { maxSamples } = renderer.capabilities;
    this.face = renderer.getActiveCubeFace();
    if (target) this.readTarget(target, renderer.getActiveMipmapLevel());
    else this.readCanvas(renderer.getContext(), canvas);
    this.ownSamples = Math.min(this.ownSamples, maxSamples);
    // Other samples need a colour buffer of our own, which we can make for these.
    const canDiffer = !target || (this.ownSamples === 0 && isPlainRgba(target));
    this.samples = Math.min((canDiffer ? wantedSamples : undefined) ?? this.ownSamples, maxSamples);
    return this;
  }

  get isEmpty(): boolean {
    return this.width === 0 || this.height === 0;
  }

  /** Whether a frame can draw straight into its colour images. The canvas's cannot be attached to anything. */
  get sharesColour(): boolean {
    return this.target !== null && this.samples === this.ownSamples;
  }

  /** The GL internal format for a copy of its colour. */
  colourStorage(gl: WebGL2RenderingContext): number {
    if (this.target) return colourStorageOf(gl, this.target);
    return this.hasAlpha ? gl.RGBA8 : gl.RGB8;
  }

  private readTarget(target: WebGLRenderTarget, level: number): void {
    this.level = level;
    this.width = Math.max(target.width >> level, 1);
    this.height = Math.max(target.height >> level, 1);
    this.depth = target.depthBuffer && level === 0 ? depthFormatOf(target) : null;
    this.hasStencil = target.stencilBuffer && target.depthBuffer;
    this.ownSamples = samplesOf(target, level);
  }

  private readCanvas(gl: WebGLRenderingContextBase, attributes: WebGLContextAttributes): void {
    this.level = 0;
    this.width = gl.drawingBufferWidth;
    this.height = gl.drawingBufferHeight;
    this.depth = attributes.depth ? 'd24' : null;
    this.hasStencil = attributes.stencil === true;
    this.hasAlpha = attributes.alpha !== false;
    this.ownSamples = attributes.antialias ? CANVAS_SAMPLES : 0;
  }
}

const isPlainRgba = ({ textures, texture }: WebGLRenderTarget) =>
  textures.length === 1 &&
  texture.format === RGBAFormat &&
  [UnsignedByteType, HalfFloatType, FloatType].includes(texture.type as typeof FloatType);
