import { KeepStencilOp, ReplaceStencilOp, ZeroStencilOp, type Material, type StencilOp } from 'three';
import glsl from '../../../shaders/depth/passes/stencil.frag.glsl?raw';
import type { RenderItems } from '../three/RenderItems.js';
import type { StateCache } from '../three/StateCache.js';
import type { DepthCopy } from './Attachments.js';
import type { FullScreenPasses, Size } from './FullScreenPasses.js';

export const ALL_STENCIL_BITS = 0xff;
const SINGLE_BITS = [1, 2, 4, 8, 16, 32, 64, 128];

function bitsSetBy({
  stencilFail,
  stencilZFail,
  stencilZPass,
  stencilRef,
  stencilWriteMask,
}: Material): number {
  const bitsOf = (op: StencilOp) => {
    if (op === KeepStencilOp || op === ZeroStencilOp) return 0;
    return op === ReplaceStencilOp ? stencilRef : ALL_STENCIL_BITS;
  };
  return (
    (bitsOf(stencilFail) | bitsOf(stencilZFail) | bitsOf(stencilZPass)) & stencilWriteMask & ALL_STENCIL_BITS
  );
}

/** The stencil bits that drawing these items may set. Null if they make no use of the stencil. */
export function stencilBitsOf(items: RenderItems, state: StateCache): number | null {
  if (state.isStencilLocked()) return ALL_STENCIL_BITS;
  let bits: number | null = null;
  for (const list of items.lists) {
    for (const item of list) {
      const material = items.materialOf(item);
      // In three.js, stencilWrite turns on the test as well.
      if (material.stencilWrite) bits = (bits ?? 0) | bitsSetBy(material);
    }
  }
  return bits;
}

/**
 * Copies stencil values, of which only `bits` may be set, into the bound framebuffer. A blit would need both
 * depth formats to be the same, and no shader can read a stencil buffer. So each bit is drawn into a colour
 * texture through the stencil test, and from there into the other stencil buffer.
 */
export function copyStencil(passes: FullScreenPasses, size: Size, from: DepthCopy, bits: number): void {
  const { gl, state } = passes;
  const to = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
  const usedBits = SINGLE_BITS.filter((bit) => bits & bit);

  function stencilToColour(): void {
    gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
    const uniforms = passes.useProgram('stencil to colour', '#define TO_COLOUR', glsl);
    state.setBlending('additive');
    state.setStencilOp(gl.KEEP, gl.KEEP, gl.KEEP);
    for (const bit of usedBits) {
      gl.uniform1i(uniforms.location('bit'), bit);
      state.setStencilFunc(gl.NOTEQUAL, 0, bit);
      passes.draw(size, { writesColour: true, usesStencil: true });
    }
  }

  function colourToStencil(): void {
    gl.clearBufferiv(gl.STENCIL, 0, [0]);
    const uniforms = passes.useProgram('colour to stencil', glsl);
    passes.bindTexture('colours', from.scratchColour);
    state.setStencilOp(gl.KEEP, gl.REPLACE, gl.REPLACE);
    state.setStencilFunc(gl.ALWAYS, ALL_STENCIL_BITS, ALL_STENCIL_BITS);
    for (const bit of usedBits) {
      gl.uniform1i(uniforms.location('bit'), bit);
      state.setStencilMask(bit);
      passes.draw(size, { usesStencil: true });
    }
  }

  state.withStencilTest(() => {
    state.setStencilMask(ALL_STENCIL_BITS);
    gl.bindFramebuffer(gl.FRAMEBUFFER, from.framebuffer);
    state.withColourWrites(stencilToColour);
    gl.bindFramebuffer(gl.FRAMEBUFFER, to);
    colourToStencil();
    state.setStencilMask(ALL_STENCIL_BITS);
  });
}
