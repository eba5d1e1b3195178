import { ALL_BUFFERS, BUFFER } from './bufferBits.js';

/**
 * How a StrategyFramebuffer's contents stand to its destination's. Each buffer is `current`, and need not be
 * loaded, or `stale`. Depth may also be `cleared`: the destination's is all at the far plane, so ours need only
 * be cleared too. Where the destination has no depth buffer, ours is the only one, and stale depth is kept.
 */
export class SyncState {
  colour: 'current' | 'stale' = 'stale';
  depth: 'current' | 'stale' | 'cleared' = 'stale';
  stencil: 'current' | 'stale' = 'stale';

  /** Nothing that the framebuffer holds belongs to the destination's present contents. */
  reset(destinationHasDepth: boolean): void {
    this.markStale();
    this.depth = destinationHasDepth ? 'stale' : 'cleared';
  }

  markCurrent(buffers: number): void {
    if (buffers & BUFFER.colour) this.colour = 'current';
    if (buffers & BUFFER.depth) this.depth = 'current';
    if (buffers & BUFFER.stencil) this.stencil = 'current';
  }

  /** These of the destination's buffers may have been cleared. Depth that was `cleared` therefore stays so. */
  markStale(buffers: number = ALL_BUFFERS): void {
    if (buffers & BUFFER.colour) this.colour = 'stale';
    if (buffers & BUFFER.depth && this.depth === 'current') this.depth = 'stale';
    if (buffers & BUFFER.stencil) this.stencil = 'stale';
  }
}
