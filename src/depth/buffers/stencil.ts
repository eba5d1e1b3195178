import {
  AdditiveBlending,
  ReplaceStencilOp,
  KeepStencilOp,
  ZeroStencilOp,
  type Material,
  type WebGLRenderer,
} from 'three';
import glsl from '../../../shaders/depth/passes/stencil.frag.glsl?raw';
import type { Passes, Size } from './Passes.js';

/** Whether the stencil test is on whatever the materials say, as under a MaskPass. */
export function isStencilLocked(renderer: WebGLRenderer): boolean {
  const gl = renderer.getContext();
  renderer.state.buffers.stencil.setTest(false);
  return gl.isEnabled(gl.STENCIL_TEST);
}

/** The stencil bits that a material can set. */
export function bitsSetBy({
  stencilFail,
  stencilZFail,
  stencilZPass,
  stencilRef,
  stencilWriteMask,
}: Material): number {
  const bits = (op: number) =>
    op === KeepStencilOp || op === ZeroStencilOp ? 0 : op === ReplaceStencilOp ? stencilRef : 0xff;
  return (bits(stencilFail) | bits(stencilZFail) | bits(stencilZPass)) & stencilWriteMask & 0xff;
}

/**
 * Copies stencil values, of which only `bits` may be set, into the bound framebuffer. A blit would need
 * both depth formats to be the same. `from` has them with a colour texture, `carrier`, that is free to use.
 */
export function copyStencil(
  passes: Passes,
  size: Size,
  from: WebGLFramebuffer,
  carrier: WebGLTexture,
  bits: number,
): void {
  const { gl, renderer } = passes;
  const { state } = renderer;
  const { stencil, color } = state.buffers;
  const to = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
  const locked =
    isStencilLocked(renderer) &&
    [
      gl.STENCIL_FUNC,
      gl.STENCIL_REF,
      gl.STENCIL_VALUE_MASK,
      gl.STENCIL_FAIL,
      gl.STENCIL_PASS_DEPTH_FAIL,
      gl.STENCIL_PASS_DEPTH_PASS,
    ].map((name) => gl.getParameter(name) as number);
  stencil.setLocked(false);
  stencil.setTest(true);
  stencil.setMask(0xff);

  gl.bindFramebuffer(gl.FRAMEBUFFER, from);
  // A mask is drawn with colour writes locked off.
  color.setMask(true);
  const isColourLocked = locked && !(gl.getParameter(gl.COLOR_WRITEMASK) as boolean[])[0];
  if (isColourLocked) gl.colorMask(true, true, true, true);
  gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
  const reader = passes.use('read stencil') ?? passes.link('read stencil', '#define READ', glsl);
  state.setBlending(AdditiveBlending);
  stencil.setOp(gl.KEEP, gl.KEEP, gl.KEEP);
  for (let bit = 1; bit <= bits; bit *= 2) {
    gl.uniform1i(reader.at('bit'), bit);
    stencil.setFunc(gl.NOTEQUAL, 0, bit);
    if (bits & bit) passes.draw(size, true, false, true);
  }
  if (isColourLocked) gl.colorMask(false, false, false, false);

  gl.bindFramebuffer(gl.FRAMEBUFFER, to);
  gl.clearBufferiv(gl.STENCIL, 0, [0]);
  const writer = passes.use('write stencil') ?? passes.link('write stencil', glsl);
  passes.bind('colours', carrier);
  stencil.setOp(gl.KEEP, gl.REPLACE, gl.REPLACE);
  stencil.setFunc(gl.ALWAYS, 0xff, 0xff);
  for (let bit = 1; bit <= bits; bit *= 2) {
    gl.uniform1i(writer.at('bit'), bit);
    stencil.setMask(bit);
    if (bits & bit) passes.draw(size, false, false, true);
  }
  stencil.setMask(0xff);
  if (!locked) return stencil.setTest(false);
  stencil.setFunc(locked[0], locked[1], locked[2]);
  stencil.setOp(locked[3], locked[4], locked[5]);
  stencil.setLocked(true);
}
