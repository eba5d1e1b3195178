import {
  FloatType,
  HalfFloatType,
  RGBAFormat,
  UnsignedByteType,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import type { DepthFormat } from '../precision/formats.js';
import type { GlState } from '../gl/GlState.js';
import { colourStorageOf, depthFormatOf, samplesOf } from '../three/renderTargets.js';
import { describeFramebuffer } from './hostFramebuffer.js';

/** What browsers give a canvas with `antialias`. Asking GL would stall it. */
const CANVAS_SAMPLES = 4;

/** What stock three.js would draw into now: the canvas, a host's framebuffer in its place, or one face and level of a render target. */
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
  /** The GL internal format for a copy of its colour. */
  colourStorage = 0;
  /** The framebuffer that a host has bound in the canvas's place, if any. */
  hostFramebuffer: WebGLFramebuffer | null = null;

  /** Without `wantedSamples`, a frame gets the destination's own. */
  read(
    renderer: WebGLRenderer,
    state: GlState,
    canvas: WebGLContextAttributes,
    wantedSamples: number | undefined,
  ): this {
    const target = (this.target = renderer.getRenderTarget());
    const { maxSamples } = renderer.capabilities;
    this.face = renderer.getActiveCubeFace();
    this.level = target ? renderer.getActiveMipmapLevel() : 0;
    this.hostFramebuffer = target ? null : state.drawFramebuffer.host[0];
    if (target) this.readTarget(state.gl, target);
    else if (this.hostFramebuffer) this.readHostFramebuffer(state, this.hostFramebuffer);
    else this.readCanvas(state.gl, canvas);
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

  private readTarget(gl: WebGL2RenderingContext, target: WebGLRenderTarget): void {
    const { level } = this;
    this.colourStorage = colourStorageOf(gl, target);
    this.width = Math.max(target.width >> level, 1);
    this.height = Math.max(target.height >> level, 1);
    this.depth = target.depthBuffer && level === 0 ? depthFormatOf(target) : null;
    this.hasStencil = target.stencilBuffer && target.depthBuffer;
    this.ownSamples = samplesOf(target, level);
  }

  /** GL does not tell a framebuffer's size, but nothing is drawn beyond the viewport. */
  private readHostFramebuffer({ gl, viewport }: GlState, framebuffer: WebGLFramebuffer): void {
    const [x, y, width, height] = viewport.host;
    const formats = describeFramebuffer(gl, framebuffer);
    this.width = x + width;
    this.height = y + height;
    this.depth = formats.depth;
    this.hasStencil = formats.hasStencil;
    this.colourStorage = formats.colourStorage;
    this.ownSamples = formats.samples;
  }

  private readCanvas(gl: WebGL2RenderingContext, attributes: WebGLContextAttributes): void {
    // Browsers without drawingBufferStorage have only the one format.
    const { drawingBufferFormat = gl.RGBA8 } = gl as { drawingBufferFormat?: number };
    this.width = gl.drawingBufferWidth;
    this.height = gl.drawingBufferHeight;
    this.depth = attributes.depth ? 'd24' : null;
    this.hasStencil = attributes.stencil === true;
    this.colourStorage = attributes.alpha === false ? gl.RGB8 : drawingBufferFormat;
    this.ownSamples = attributes.antialias ? CANVAS_SAMPLES : 0;
  }
}

const isPlainRgba = ({ textures, texture }: WebGLRenderTarget) =>
  textures.length === 1 &&
  texture.format === RGBAFormat &&
  [UnsignedByteType, HalfFloatType, FloatType].includes(texture.type as typeof FloatType);
