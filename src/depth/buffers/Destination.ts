import {
  FloatType,
  HalfFloatType,
  RGBAFormat,
  UnsignedByteType,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { depthFormatOf } from './Attachments.js';
import type { DepthFormat } from '../../precision/formats.js';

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
  hasAlpha = true;
  /** Its own samples, and those that a frame is to be drawn with. */
  ownSamples = 0;
  samples = 0;

  /** `wanted` is the DepthRenderer's `samples`. */
  read(renderer: WebGLRenderer, canvas: WebGLContextAttributes, wanted: number | undefined): this {
    const target = (this.target = renderer.getRenderTarget());
    const gl = renderer.getContext();
    this.face = renderer.getActiveCubeFace();
    this.level = target ? renderer.getActiveMipmapLevel() : 0;
    this.width = target ? Math.max(target.width >> this.level, 1) : gl.drawingBufferWidth;
    this.height = target ? Math.max(target.height >> this.level, 1) : gl.drawingBufferHeight;
    const hasDepth = target ? target.depthBuffer && this.level === 0 : canvas.depth;
    this.depth = !hasDepth ? null : target ? depthFormatOf(target) : 'd24';
    this.hasStencil = target ? target.stencilBuffer && target.depthBuffer : canvas.stencil === true;
    this.hasAlpha = target !== null || canvas.alpha !== false;
    // three.js gives a cube target no multisampled buffer, whatever it asks for.
    const own = target
      ? 'isWebGLCubeRenderTarget' in target || this.level > 0
        ? 0
        : target.samples
      : canvas.antialias
        ? 4
        : 0;
    this.ownSamples = Math.min(own, renderer.capabilities.maxSamples);
    const canDiffer = !target || (own === 0 && isPlainRgba(target));
    this.samples = canDiffer ? Math.min(wanted ?? own, renderer.capabilities.maxSamples) : this.ownSamples;
    return this;
  }

  /** Whether a frame can draw straight into its colour images. The canvas's cannot be attached to anything. */
  get sharesColour(): boolean {
    return this.target !== null && this.samples === this.ownSamples;
  }
}

const isPlainRgba = ({ textures, texture }: WebGLRenderTarget) =>
  textures.length === 1 &&
  texture.format === RGBAFormat &&
  [UnsignedByteType, HalfFloatType, FloatType].includes(texture.type as typeof FloatType);
