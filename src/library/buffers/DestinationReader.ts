import { depthStorage, type Attachments, type Copy } from './Attachments.js';
import { BUFFER } from './bufferBits.js';
import type { Destination } from './Destination.js';
import type { FullScreenPasses } from './FullScreenPasses.js';

/** Copies a destination's buffers into textures, where a shader can get at them. `from` is its framebuffer. */
export class DestinationReader {
  private depthCopy: Copy | null = null;
  private isUnreadable = false;

  constructor(
    private readonly passes: FullScreenPasses,
    private readonly attachments: Attachments,
  ) {}

  readColour(destination: Destination, from: WebGLFramebuffer | null, into: Copy): void {
    const { passes } = this;
    const { gl, state } = passes;
    // Only a blit resolves a framebuffer's samples. The canvas does that itself, and may have another format than it shows.
    if (from) return passes.blit(from, into.framebuffer, destination, BUFFER.colour);
    state.bindFramebuffer(null);
    passes.bindTexture('colours', into.texture);
    gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 0, 0, destination.width, destination.height);
  }

  /** The stencil comes only with depth: Direct3D 11 would blit it alone on the CPU. Null if the browser will not copy. */
  readDepth(
    destination: Destination,
    from: WebGLFramebuffer | null,
    withStencil: boolean,
  ): WebGLTexture | null {
    const { passes, attachments } = this;
    const { depth, hasStencil } = destination;
    const buffers = BUFFER.depth | (withStencil ? BUFFER.stencil : 0);
    if (from)
      this.depthCopy ??= attachments.depthCopy(
        depthStorage(passes.gl, depth ?? 'd24', hasStencil),
        hasStencil,
      );
    if (this.depthCopy) passes.blit(from, this.depthCopy.framebuffer, destination, buffers);
    else if (!this.isUnreadable) this.depthCopy = this.readCanvasByTrial(destination, buffers);
    this.isUnreadable = this.depthCopy === null;
    return this.depthCopy?.texture ?? null;
  }

  /** A blit needs the same format on both sides. The browser does not say what the canvas's is, so each likely one is tried. */
  private readCanvasByTrial(destination: Destination, buffers: number): Copy | null {
    const { passes, attachments } = this;
    const { gl } = passes;
    // Drops any earlier error, which would be taken for the blit's.
    gl.getError();
    for (const storage of [gl.DEPTH24_STENCIL8, gl.DEPTH_COMPONENT24, gl.DEPTH_COMPONENT16]) {
      const copy = attachments.depthCopy(storage, storage === gl.DEPTH24_STENCIL8);
      passes.blit(null, copy.framebuffer, destination, buffers);
      if (gl.getError() === gl.NO_ERROR) return copy;
    }
    return null;
  }
}
