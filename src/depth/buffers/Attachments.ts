import { FloatType, HalfFloatType, SRGBColorSpace, UnsignedShortType, type WebGLRenderTarget } from 'three';
import type { DepthFormat } from '../../precision/formats.js';
import type { Passes, Size } from './Passes.js';

/** The GL name of a depth format. There is no 16-bit one with a stencil. */
export function depthStorage(gl: WebGL2RenderingContext, format: DepthFormat, hasStencil: boolean): number {
  if (hasStencil) return format === 'd32f' ? gl.DEPTH32F_STENCIL8 : gl.DEPTH24_STENCIL8;
  return { d16: gl.DEPTH_COMPONENT16, d24: gl.DEPTH_COMPONENT24, d32f: gl.DEPTH_COMPONENT32F }[format];
}

export function depthFormatOf({ depthTexture, stencilBuffer }: WebGLRenderTarget): DepthFormat {
  const type = depthTexture?.type;
  return type === FloatType ? 'd32f' : type === UnsignedShortType && !stencilBuffer ? 'd16' : 'd24';
}

/** For an RGBA target. */
export function colourStorage(gl: WebGL2RenderingContext, { texture }: WebGLRenderTarget): number {
  if (texture.internalFormat) return Reflect.get(gl, texture.internalFormat) as number;
  if (texture.type === FloatType || texture.type === HalfFloatType)
    return texture.type === FloatType ? gl.RGBA32F : gl.RGBA16F;
  return texture.colorSpace === SRGBColorSpace ? gl.SRGB8_ALPHA8 : gl.RGBA8;
}

/** Makes GL objects of one size, and frees them together. */
export class Attachments {
  private readonly releases: (() => void)[] = [];

  constructor(
    private readonly passes: Passes,
    private readonly size: Size,
  ) {}

  texture(storage: number): WebGLTexture {
    const { gl } = this.passes;
    const texture = gl.createTexture();
    this.passes.bind('colours', texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, storage, this.size.width, this.size.height);
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    this.releases.push(() => gl.deleteTexture(texture));
    return texture;
  }

  renderbuffer(storage: number, samples: number): WebGLRenderbuffer {
    const { gl } = this.passes;
    const buffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, storage, this.size.width, this.size.height);
    this.releases.push(() => gl.deleteRenderbuffer(buffer));
    return buffer;
  }

  framebuffer(
    colour: WebGLTexture | WebGLRenderbuffer | null,
    depth: WebGLTexture | WebGLRenderbuffer,
    hasStencil: boolean,
  ): WebGLFramebuffer {
    const { gl } = this.passes;
    const bound = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    if (colour) attach(gl, gl.COLOR_ATTACHMENT0, colour);
    attach(gl, hasStencil ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT, depth);
    gl.bindFramebuffer(gl.FRAMEBUFFER, bound);
    this.releases.push(() => gl.deleteFramebuffer(framebuffer));
    return framebuffer;
  }

  dispose(): void {
    for (const release of this.releases.splice(0)) release();
  }
}

function attach(gl: WebGL2RenderingContext, point: number, image: WebGLTexture | WebGLRenderbuffer): void {
  if (isRenderbuffer(image)) gl.framebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, image);
  else gl.framebufferTexture2D(gl.FRAMEBUFFER, point, gl.TEXTURE_2D, image, 0);
}

/** By name, since a canvas in another window has classes of its own. */
const isRenderbuffer = (image: object) => String(image) === '[object WebGLRenderbuffer]';

/** Gives `ours` the colour images of the target's bound framebuffer, so that drawing into either fills the same ones. */
export function shareColour(
  gl: WebGL2RenderingContext,
  ours: WebGLFramebuffer,
  target: WebGLRenderTarget,
  face: number,
  level: number,
): void {
  const { isWebGLCubeRenderTarget: isCube, textures } = target as WebGLRenderTarget & {
    isWebGLCubeRenderTarget?: true;
  };
  const isLayered = 'isData3DTexture' in textures[0] || 'isDataArrayTexture' in textures[0];
  const points = textures.map((_, i) => gl.COLOR_ATTACHMENT0 + i);
  const images = points.map(
    (point) =>
      gl.getFramebufferAttachmentParameter(
        gl.FRAMEBUFFER,
        point,
        gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
      ) as WebGLTexture,
  );
  const bound = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
  gl.bindFramebuffer(gl.FRAMEBUFFER, ours);
  points.forEach((point, i) => {
    if (isRenderbuffer(images[i])) attach(gl, point, images[i]);
    else if (isLayered) gl.framebufferTextureLayer(gl.FRAMEBUFFER, point, images[i], level, face);
    else
      gl.framebufferTexture2D(
        gl.FRAMEBUFFER,
        point,
        isCube ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + face : gl.TEXTURE_2D,
        images[i],
        level,
      );
  });
  gl.drawBuffers(points);
  gl.bindFramebuffer(gl.FRAMEBUFFER, bound);
}
