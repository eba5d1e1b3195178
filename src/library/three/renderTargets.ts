import {
  FloatType,
  HalfFloatType,
  SRGBColorSpace,
  UnsignedShortType,
  type Texture,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import type { DepthFormat } from '../precision/formats.js';
import type { GlState } from '../gl/GlState.js';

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

/** Has three.js bind a GL texture of ours for a texture that it will never upload, since its version stays 0. */
export function lendTexture(
  renderer: WebGLRenderer,
  texture: Texture,
  handle: WebGLTexture | undefined,
): void {
  (renderer.properties.get(texture) as { __webglTexture?: WebGLTexture }).__webglTexture = handle;
}

/** Whether the stencil test is on whatever the materials say, as under a MaskPass. The lock cannot be read, so it is tried. */
export function isStencilLocked(renderer: WebGLRenderer, { enabled }: GlState): boolean {
  renderer.state.buffers.stencil.setTest(false);
  return enabled.STENCIL_TEST.host[0];
}

/** Before a clear, as three.js does. The mask stays off if it is locked. */
export const unmaskDepth = (renderer: WebGLRenderer) => renderer.state.buffers.depth.setMask(true);
