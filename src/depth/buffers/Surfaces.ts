import type { WebGLRenderTarget } from 'three';
import type { DepthFormat } from '../../precision/formats.js';
import type { Destination } from './Destination.js';
import type { Passes } from './Passes.js';
import { DEPTH, Surface } from './Surface.js';

type Target = WebGLRenderTarget | null;

interface Entry {
  readonly byFormat: Partial<Record<DepthFormat, Surface>>;
  /** The one that was handed back last, and three.js's counts of renders and draws when it was last known of. */
  last: Surface | null;
  renders: number;
  draws: number;
  /** Whether that was in the task that is running now. */
  isRecent: boolean;
  hasDepth: boolean;
}

/**
 * The surfaces of each destination, and what is still known of how they match it. Knowing saves
 * copies; where the destination has a depth buffer, the picture never depends on it.
 */
export class Surfaces {
  private readonly entries = new Map<Target, Entry>();
  private isTaskWatched = false;

  constructor(private readonly passes: Passes) {}

  get(destination: Destination, format: DepthFormat): Surface {
    const { target } = destination;
    let entry = this.entries.get(target);
    if (!entry) {
      this.entries.set(
        target,
        (entry = { byFormat: {}, last: null, renders: 0, draws: 0, isRecent: false, hasDepth: true }),
      );
      target?.addEventListener('dispose', this.onTargetDisposed);
    }
    let surface = entry.byFormat[format];
    if (!surface?.fits(destination)) {
      surface?.dispose();
      surface = entry.byFormat[format] = new Surface(this.passes, destination, format);
    }
    entry.hasDepth = destination.depth !== null;
    if (surface !== entry.last) {
      surface.known = 0;
      surface.isBlank = !entry.hasDepth;
    }
    return surface;
  }

  /** The surface whose depth a frame that does not clear would build on, if this task drew it. */
  recent(target: Target): Surface | null {
    const entry = this.entries.get(target);
    return entry?.isRecent && !entry.last?.isBlank ? entry.last : null;
  }

  handedBack(target: Target, surface: Surface): void {
    const entry = this.entries.get(target);
    if (!entry) return;
    entry.last = surface;
    ({ frame: entry.renders, calls: entry.draws } = this.passes.renderer.info.render);
    entry.isRecent = true;
    if (!this.isTaskWatched) queueMicrotask(this.onTaskEnded);
    this.isTaskWatched = true;
  }

  /** The user cleared a destination. `isWhole` if all of its depth went to the far plane. */
  cleared(target: Target, bits: number, isWhole: boolean): void {
    const entry = this.entries.get(target);
    if (!entry?.last) return;
    this.expire(target);
    entry.last.known &= ~bits;
    if (bits & DEPTH) entry.last.isBlank = isWhole || !entry.hasDepth;
  }

  /** Whatever three.js has drawn since the last call may have gone into this destination. */
  expire(target: Target): void {
    const entry = this.entries.get(target);
    const { frame, calls } = this.passes.renderer.info.render;
    if (!entry?.last || (frame === entry.renders && calls === entry.draws)) return;
    entry.last.known = 0;
    entry.last.isBlank &&= !entry.hasDepth;
    entry.renders = frame;
    entry.draws = calls;
  }

  dispose(isLost: boolean): void {
    for (const target of this.entries.keys()) this.release(target, isLost);
  }

  /** The browser may clear the canvas once it has shown it. */
  private readonly onTaskEnded = () => {
    this.isTaskWatched = false;
    for (const entry of this.entries.values()) entry.isRecent = false;
    const canvas = this.entries.get(null);
    if (!canvas?.last) return;
    canvas.last.known = 0;
    canvas.last.isBlank ||= !canvas.hasDepth;
  };

  private readonly onTargetDisposed = (event: { target: WebGLRenderTarget }) =>
    this.release(event.target, false);

  private release(target: Target, isLost: boolean): void {
    if (!isLost)
      for (const surface of Object.values(this.entries.get(target)?.byFormat ?? {})) surface.dispose();
    this.entries.delete(target);
    target?.removeEventListener('dispose', this.onTargetDisposed);
  }
}
