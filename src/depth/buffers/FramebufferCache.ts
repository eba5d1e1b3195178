import type { WebGLRenderTarget } from 'three';
import type { DepthFormat } from '../../precision/formats.js';
import { DrawCounter } from '../three/renderTargets.js';
import { BUFFER } from './bufferBits.js';
import type { Destination } from './Destination.js';
import type { FullScreenPasses } from './FullScreenPasses.js';
import { StrategyFramebuffer } from './StrategyFramebuffer.js';

/** Null is the canvas. */
type Target = WebGLRenderTarget | null;

/** What is kept for one destination. */
interface Entry {
  readonly byFormat: Partial<Record<DepthFormat, StrategyFramebuffer>>;
  /** The only one that can be in sync with the destination. */
  lastStored: StrategyFramebuffer | null;
  /** Whether that was stored in the task that is running now. */
  isFromThisTask: boolean;
  readonly draws: DrawCounter;
  hasDepth: boolean;
}

/**
 * Keeps a StrategyFramebuffer for each destination and format, and updates their SyncStates with what happens
 * to the destinations between frames. That saves copies; where a destination has a depth buffer, the picture
 * never depends on it.
 */
export class FramebufferCache {
  private readonly entries = new Map<Target, Entry>();
  private awaitsTaskEnd = false;

  constructor(private readonly passes: FullScreenPasses) {}

  get(destination: Destination, format: DepthFormat): StrategyFramebuffer {
    const entry = this.entries.get(destination.target) ?? this.addEntry(destination.target);
    let framebuffer = entry.byFormat[format];
    if (!framebuffer?.fits(destination)) {
      framebuffer?.dispose();
      framebuffer = entry.byFormat[format] = new StrategyFramebuffer(this.passes, destination, format);
    }
    entry.hasDepth = destination.depth !== null;
    if (framebuffer !== entry.lastStored) framebuffer.sync.reset(entry.hasDepth);
    return framebuffer;
  }

  /** The framebuffer whose depth a frame that does not clear would build on, if this task drew it. */
  storedInThisTask(target: Target): StrategyFramebuffer | null {
    const entry = this.entries.get(target);
    return entry?.isFromThisTask && entry.lastStored?.sync.depth !== 'cleared' ? entry.lastStored : null;
  }

  onStored(target: Target, framebuffer: StrategyFramebuffer): void {
    const entry = this.entries.get(target);
    if (!entry) return;
    entry.lastStored = framebuffer;
    entry.isFromThisTask = true;
    entry.draws.reset();
    if (!this.awaitsTaskEnd) queueMicrotask(this.onTaskEnded);
    this.awaitsTaskEnd = true;
  }

  /** The user cleared a destination outside any frame of ours. `isToFarPlane` if all of its depth went there. */
  onDestinationCleared(target: Target, buffers: number, isToFarPlane: boolean): void {
    const entry = this.entries.get(target);
    if (!entry?.lastStored) return;
    const { sync } = entry.lastStored;
    this.checkForOtherDraws(target);
    sync.markStale(buffers);
    if (buffers & BUFFER.depth) sync.depth = isToFarPlane || !entry.hasDepth ? 'cleared' : 'stale';
  }

  /** Whatever three.js has drawn since the last store or check may have gone into this destination. */
  checkForOtherDraws(target: Target): void {
    const entry = this.entries.get(target);
    if (!entry?.lastStored || !entry.draws.hasDrawnSinceReset) return;
    const { sync } = entry.lastStored;
    sync.markStale();
    if (entry.hasDepth) sync.depth = 'stale';
    entry.draws.reset();
  }

  onContextLost(): void {
    for (const target of this.entries.keys()) this.removeEntry(target);
  }

  dispose(): void {
    for (const target of this.entries.keys()) this.disposeEntry(target);
  }

  /** The browser may clear the canvas once it has shown it. */
  private readonly onTaskEnded = () => {
    this.awaitsTaskEnd = false;
    for (const entry of this.entries.values()) entry.isFromThisTask = false;
    const canvas = this.entries.get(null);
    if (!canvas?.lastStored) return;
    canvas.lastStored.sync.markStale();
    if (!canvas.hasDepth) canvas.lastStored.sync.depth = 'cleared';
  };

  private readonly onTargetDisposed = (event: { target: WebGLRenderTarget }) =>
    this.disposeEntry(event.target);

  private addEntry(target: Target): Entry {
    const draws = new DrawCounter(this.passes.renderer);
    const entry = { byFormat: {}, lastStored: null, isFromThisTask: false, draws, hasDepth: true };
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
