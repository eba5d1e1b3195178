import {
  FloatType,
  HalfFloatType,
  SRGBColorSpace,
  UnsignedShortType,
  type Texture,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import type { DepthFormat } from '../../precision/formats.js';

/* What three.js allocates for a render target, and when it draws into one. See its WebGLTextures.js. */

export function depthFormatOf({ depthTexture, stencilBuffer }: WebGLRenderTarget): DepthFormat {
  if (depthTexture?.type === FloatType) return 'd32f';
  return depthTexture?.type === UnsignedShortType && !stencilBuffer ? 'd16' : 'd24';
}

/** The GL internal format of an RGBA target's colour. */
export function colourStorageOf(gl: WebGL2RenderingContext, { texture }: WebGLRenderTarget): number {
  if (texture.internalFormat) return Reflect.get(gl, texture.internalFormat) as number;
  if (texture.type === FloatType) return gl.RGBA32F;
  if (texture.type === HalfFloatType) return gl.RGBA16F;
  return texture.colorSpace === SRGBColorSpace ? gl.SRGB8_ALPHA8 : gl.RGBA8;
}

/** A cube target and a mipmap level get no multisampled buffer, whatever they ask for. */
export const samplesOf = (target: WebGLRenderTarget, level: number) =>
  'isWebGLCubeRenderTarget' in target || level > 0 ? 0 : target.samples;

/** With this extension, a multisampled target has no colour buffer that another framebuffer could share. */
export const hasImplicitMsaa = (renderer: WebGLRenderer) =>
  renderer.extensions.has('WEBGL_multisampled_render_to_texture');

/** For transmission, three.js draws the opaque objects once more, into a target whose depth it does not resolve. */
export const mayBeTransmissionTarget = (target: WebGLRenderTarget) => !target.resolveDepthBuffer;

/** Allocates a texture now, and returns its GL object. */
export function glTextureOf(renderer: WebGLRenderer, texture: Texture): WebGLTexture {
  renderer.initTexture(texture);
  return (renderer.properties.get(texture) as { __webglTexture: WebGLTexture }).__webglTexture;
}

/** Tells whether three.js has drawn anything, anywhere, by its counts of renders and draw calls. */
export class DrawCounter {
  private renders = 0;
  private calls = 0;

  constructor(private readonly renderer: WebGLRenderer) {}

  get hasDrawnSinceReset(): boolean {
    const { frame, calls } = this.renderer.info.render;
    return frame !== this.renders || calls !== this.calls;
  }

  reset(): void {
    ({ frame: this.renders, calls: this.calls } = this.renderer.info.render);
  }
}
