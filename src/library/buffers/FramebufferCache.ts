import type { WebGLRenderer, WebGLRenderTarget } from 'three';
import type { DepthFormat } from '../precision/formats.js';
import { BUFFER } from './bufferBits.js';
import type { Destination } from './Destination.js';
import type { FullScreenPasses } from './FullScreenPasses.js';
import { StrategyFramebuffer } from './StrategyFramebuffer.js';

/** Null is the canvas. */
type Target = WebGLRenderTarget | null;

/** What is kept for one destination. */
interface DestinationBuffers {
  readonly byFormat: Partial<Record<DepthFormat, StrategyFramebuffer>>;
  /** The only one whose depth can belong to the destination's picture. */
  lastStored: StrategyFramebuffer | null;
  /** Whether that was stored in the task that is running now. */
  isFromThisTask: boolean;
}

/** Keeps a StrategyFramebuffer for each destination and format, and tells it when the depth that it holds has been cleared. */
export class FramebufferCache {
  private readonly entries = new Map<Target, DestinationBuffers>();
  private awaitsTaskEnd = false;

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly passes: FullScreenPasses,
  ) {}

  get(destination: Destination, format: DepthFormat): StrategyFramebuffer {
    const entry = this.entries.get(destination.target) ?? this.addEntry(destination.target);
    let framebuffer = entry.byFormat[format];
    if (!framebuffer?.fits(destination)) {
      framebuffer?.dispose();
      framebuffer = entry.byFormat[format] = new StrategyFramebuffer(
        this.renderer,
        this.passes,
        destination,
        format,
      );
    }
    if (framebuffer !== entry.lastStored) framebuffer.forgetStored();
    return framebuffer;
  }

  /** The framebuffer whose depth a frame that does not clear would build on, if this task drew it. */
  storedInThisTask(target: Target): StrategyFramebuffer | null {
    const entry = this.entries.get(target);
    return entry?.isFromThisTask && entry.lastStored?.isStored ? entry.lastStored : null;
  }

  onStored(target: Target, framebuffer: StrategyFramebuffer): void {
    const entry = this.entries.get(target);
    if (!entry) return;
    entry.lastStored = framebuffer;
    entry.isFromThisTask = true;
    if (!this.awaitsTaskEnd) queueMicrotask(this.onTaskEnded);
    this.awaitsTaskEnd = true;
  }

  /** The user cleared all of some of a destination's buffers, outside any frame of ours. */
  onCleared(target: Target, buffers: number): void {
    this.entries.get(target)?.lastStored?.forgetStored(buffers);
  }

  onContextLost(): void {
    for (const target of this.entries.keys()) this.removeEntry(target);
  }

  dispose(): void {
    for (const target of this.entries.keys()) this.disposeEntry(target);
  }

  private readonly onTaskEnded = () => {
    this.awaitsTaskEnd = false;
    for (const entry of this.entries.values()) entry.isFromThisTask = false;
    // The browser may clear the canvas once it has shown it. If it has a depth buffer, that will tell.
    if (this.entries.get(null)?.lastStored?.isOnlyDepth) this.onCleared(null, BUFFER.colour | BUFFER.depth);
  };

  private readonly onTargetDisposed = (event: { target: WebGLRenderTarget }) =>
    this.disposeEntry(event.target);

  private addEntry(target: Target): DestinationBuffers {
    const entry = { byFormat: {}, lastStored: null, isFromThisTask: false };
    this.entries.set(target, entry);
    target?.addEventListener('dispose', this.onTargetDisposed);
    return entry;
  }

  private disposeEntry(target: Target): void {
    for (const framebuffer of Object.values(this.entries.get(target)?.byFormat ?? {})) framebuffer.dispose();
    this.removeEntry(target);
  }

  private removeEntry(target: Target): void {
    this.entries.delete(target);
    target?.removeEventListener('dispose', this.onTargetDisposed);
  }
}
