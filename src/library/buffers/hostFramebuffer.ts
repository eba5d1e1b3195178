import type { DepthFormat } from '../precision/formats.js';

/** The formats of a framebuffer that a host has bound by itself, where three.js takes the canvas to be bound. */
export interface HostFramebuffer {
  readonly colourStorage: number;
  readonly depth: DepthFormat | null;
  readonly hasStencil: boolean;
  readonly samples: number;
}

const described = new WeakMap<WebGLFramebuffer, HostFramebuffer>();

/** It must be bound. Asking GL stalls, so each is asked about once. */
export function describeFramebuffer(
  gl: WebGL2RenderingContext,
  framebuffer: WebGLFramebuffer,
): HostFramebuffer {
  const known = described.get(framebuffer);
  if (known) return known;
  const ask = (point: number, name: number) =>
    gl.getFramebufferAttachmentParameter(gl.FRAMEBUFFER, point, name) as number;
  const isFloat = (point: number) => ask(point, gl.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) === gl.FLOAT;
  const has = (point: number) => ask(point, gl.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) !== gl.NONE;

  function colourStorage(point: number): number {
    if (!has(point)) return gl.RGBA8;
    if (isFloat(point)) return ask(point, gl.FRAMEBUFFER_ATTACHMENT_RED_SIZE) > 16 ? gl.RGBA32F : gl.RGBA16F;
    if (ask(point, gl.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) === gl.SRGB) return gl.SRGB8_ALPHA8;
    return ask(point, gl.FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE) > 0 ? gl.RGBA8 : gl.RGB8;
  }

  function depthFormat(point: number): DepthFormat | null {
    if (!has(point)) return null;
    if (isFloat(point)) return 'd32f';
    return ask(point, gl.FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE) > 16 ? 'd24' : 'd16';
  }

  const formats = {
    colourStorage: colourStorage(gl.COLOR_ATTACHMENT0),
    depth: depthFormat(gl.DEPTH_ATTACHMENT),
    hasStencil: has(gl.STENCIL_ATTACHMENT),
    samples: gl.getParameter(gl.SAMPLES) as number,
  };
  described.set(framebuffer, formats);
  return formats;
}
