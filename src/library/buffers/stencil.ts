import { KeepStencilOp, ReplaceStencilOp, ZeroStencilOp, type Material, type StencilOp } from 'three';
import glsl from '../../../shaders/library/passes/stencil.frag.glsl?raw';
import type { RenderItems } from '../three/RenderItems.js';
import type { Attachments, Copy } from './Attachments.js';
import { BUFFER } from './bufferBits.js';
import type { FullScreenPasses, Pass, Size } from './FullScreenPasses.js';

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
export function stencilBitsOf(items: RenderItems): number | null {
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

const TO_COLOUR: Pass = { name: 'stencil to colour', parts: ['#define TO_COLOUR', glsl] };
const FROM_COLOUR: Pass = { name: 'colour to stencil', parts: [glsl] };
export const STENCIL_PASSES = [TO_COLOUR, FROM_COLOUR];

/**
 * Copies the values of one stencil buffer into others. A blit would need both depth formats to be the same, and
 * Direct3D 11 blits a stencil on the CPU if it is alone or multisampled. No shader can read one either. So each bit
 * is drawn into a colour texture through the stencil test, and from there into the other stencil buffer.
 */
export class StencilCopier {
  private readonly bit: Copy;
  /** The stencil buffer, with a colour buffer to draw a bit into. */
  private readonly source: WebGLFramebuffer;

  constructor(
    private readonly passes: FullScreenPasses,
    private readonly size: Size,
    attachments: Attachments,
    stencil: WebGLTexture | WebGLRenderbuffer,
    private readonly samples: number,
  ) {
    const { R8 } = passes.gl;
    this.bit = attachments.colourCopy(R8);
    const colour = samples > 0 ? attachments.renderbuffer(R8, samples) : this.bit.texture;
    this.source = attachments.framebuffer(colour, stencil, true);
  }

  /** Only `bits` may be set in the source. */
  copyTo(framebuffer: WebGLFramebuffer | null, bits: number): void {
    const { passes, size } = this;
    const { gl, state } = passes;
    state.bindFramebuffer(framebuffer);
    state.stencilMask.override(ALL_STENCIL_BITS);
    gl.clearBufferiv(gl.STENCIL, 0, [0]);
    for (const bit of SINGLE_BITS.filter((each) => bits & each)) {
      state.bindFramebuffer(this.source);
      state.colourMask.override(true, true, true, true);
      gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
      passes.use(TO_COLOUR);
      state.stencilOp.override(gl.KEEP, gl.KEEP, gl.KEEP);
      state.stencilFunc.override(gl.NOTEQUAL, 0, bit);
      passes.draw(size, { writesColour: true, usesStencil: true });
      if (this.samples > 0) passes.blit(this.source, this.bit.framebuffer, size, BUFFER.colour);

      state.bindFramebuffer(framebuffer);
      passes.use(FROM_COLOUR);
      passes.bindTexture('colours', this.bit.texture);
      state.stencilOp.override(gl.KEEP, gl.REPLACE, gl.REPLACE);
      state.stencilFunc.override(gl.ALWAYS, ALL_STENCIL_BITS, ALL_STENCIL_BITS);
      state.stencilMask.override(bit);
      passes.draw(size, { usesStencil: true });
    }
  }
}
