import { depthStorage, type Attachments, type DepthCopy } from './Attachments.js';
import type { Destination } from './Destination.js';
import type { FullScreenPasses } from './FullScreenPasses.js';

/** Copies a destination's depth and stencil into textures, where a shader can get at them. */
export class DestinationReader {
  private copy: DepthCopy | null = null;
  private isUnreadable = false;

  constructor(
    private readonly passes: FullScreenPasses,
    private readonly attachments: Attachments,
  ) {}

  /** `from` is the destination's framebuffer. Returns null if the browser will not copy from it. */
  read(destination: Destination, from: WebGLFramebuffer | null, buffers: number): DepthCopy | null {
    const { passes, attachments } = this;
    const { target, depth, hasStencil } = destination;
    if (target)
      this.copy ??= attachments.depthCopy(depthStorage(passes.gl, depth ?? 'd24', hasStencil), hasStencil);
    if (this.copy) passes.blit(from, this.copy.framebuffer, destination, buffers);
    else if (!this.isUnreadable) this.copy = this.readCanvasByTrial(destination, from, buffers);
    this.isUnreadable = this.copy === null;
    return this.copy;
  }

  /** A blit needs the same format on both sides. The browser does not say what the canvas's is, so each likely one is tried. */
  private readCanvasByTrial(
    destination: Destination,
    from: WebGLFramebuffer | null,
    buffers: number,
  ): DepthCopy | null {
    const { passes, attachments } = this;
    const { gl } = passes;
    // Drops any earlier error, which would be taken for the blit's.
    gl.getError();
    for (const storage of [gl.DEPTH24_STENCIL8, gl.DEPTH_COMPONENT24, gl.DEPTH_COMPONENT16]) {
      const copy = attachments.depthCopy(storage, storage === gl.DEPTH24_STENCIL8);
      passes.blit(from, copy.framebuffer, destination, buffers);
      if (gl.getError() === gl.NO_ERROR) return copy;
    }
    return null;
  }
}
