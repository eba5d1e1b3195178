import type { WebGLRenderTarget } from 'three';
import type { DepthFormat } from '../precision/formats.js';
import type { FullScreenPasses, Size } from './FullScreenPasses.js';

/** The GL name of a depth format. There is no 16-bit one with a stencil. */
export function depthStorage(gl: WebGL2RenderingContext, format: DepthFormat, hasStencil: boolean): number {
  if (hasStencil) return format === 'd32f' ? gl.DEPTH32F_STENCIL8 : gl.DEPTH24_STENCIL8;
  return { d16: gl.DEPTH_COMPONENT16, d24: gl.DEPTH_COMPONENT24, d32f: gl.DEPTH_COMPONENT32F }[format];
}

/** A texture, and a framebuffer through which to blit into it. */
export interface Copy {
  readonly framebuffer: WebGLFramebuffer;
  readonly texture: WebGLTexture;
}

type Image = WebGLTexture | WebGLRenderbuffer;

/** Makes GL objects of one size, and frees them together. It leaves overrides in the GlState. */
export class Attachments {
  private readonly releases: (() => void)[] = [];

  constructor(
    private readonly passes: FullScreenPasses,
    private readonly size: Size,
  ) {}

  texture(storage: number): WebGLTexture {
    const { gl } = this.passes;
    const texture = gl.createTexture();
    this.passes.bindTexture('colours', texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, storage, this.size.width, this.size.height);
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    this.releases.push(() => gl.deleteTexture(texture));
    return texture;
  }

  renderbuffer(storage: number, samples: number): WebGLRenderbuffer {
    const { gl } = this.passes;
    const buffer = gl.createRenderbuffer();
    this.passes.state.renderbuffer.override(buffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, storage, this.size.width, this.size.height);
    this.releases.push(() => gl.deleteRenderbuffer(buffer));
    return buffer;
  }

  framebuffer(colour: Image | null, depth: Image | null, hasStencil = false): WebGLFramebuffer {
    const { gl, state } = this.passes;
    const framebuffer = gl.createFramebuffer();
    state.bindFramebuffer(framebuffer);
    if (colour) attach(gl, gl.COLOR_ATTACHMENT0, colour);
    if (depth) attach(gl, hasStencil ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT, depth);
    this.releases.push(() => gl.deleteFramebuffer(framebuffer));
    return framebuffer;
  }

  colourCopy(storage: number): Copy {
    const texture = this.texture(storage);
    return { framebuffer: this.framebuffer(texture, null), texture };
  }

  depthCopy(storage: number, hasStencil: boolean): Copy {
    const texture = this.texture(storage);
    return { framebuffer: this.framebuffer(null, texture, hasStencil), texture };
  }

  dispose(): void {
    for (const release of this.releases.splice(0)) release();
  }
}

function attach(gl: WebGL2RenderingContext, point: number, image: Image): void {
  if (isRenderbuffer(image)) gl.framebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, image);
  else gl.framebufferTexture2D(gl.FRAMEBUFFER, point, gl.TEXTURE_2D, image, 0);
}

/** By name, since a canvas in another window has classes of its own. */
const isRenderbuffer = (image: object) => String(image) === '[object WebGLRenderbuffer]';

/** Attaches to `framebuffer` the colour images of the target's, which three.js has bound, so that drawing into either fills the same ones. */
export function shareColour(
  { gl, state }: FullScreenPasses,
  framebuffer: WebGLFramebuffer,
  target: WebGLRenderTarget,
  face: number,
  level: number,
): void {
  const { textures } = target;
  const isCube = 'isWebGLCubeRenderTarget' in target;
  const isLayered = 'isData3DTexture' in textures[0] || 'isDataArrayTexture' in textures[0];
  const points = textures.map((_, i) => gl.COLOR_ATTACHMENT0 + i);
  state.bindFramebuffer(state.drawFramebuffer.host[0]);
  const images = points.map(
    (point) =>
      gl.getFramebufferAttachmentParameter(
        gl.FRAMEBUFFER,
        point,
        gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
      ) as WebGLTexture,
  );
  state.bindFramebuffer(framebuffer);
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
}
