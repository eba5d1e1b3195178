import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';

/** The depth of the opaque faces drawn so far, for lines to read. It is copied only when one needs it. */
export class SurfaceDepths {
  private framebuffer!: StrategyFramebuffer;
  private copy: WebGLTexture | null = null;

  /** Says what is being drawn into. */
  follow(framebuffer: StrategyFramebuffer): void {
    if (framebuffer !== this.framebuffer) this.forget();
    this.framebuffer = framebuffer;
  }

  get samples(): number {
    return this.framebuffer.samples;
  }

  texture(): WebGLTexture {
    return (this.copy ??= this.framebuffer.snapshotDepth());
  }

  /** The faces have changed. */
  forget(): void {
    this.copy = null;
  }
}
