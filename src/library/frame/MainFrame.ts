import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import type { Spec } from '../Strategy.js';

/** A frame whose depth, in the strategy's encoding, is now in a framebuffer of ours. */
export interface StoredFrame {
  readonly framebuffer: StrategyFramebuffer;
  readonly spec: Spec;
  /** The same for frames of one scene through one camera's layers. */
  readonly viewKey: string;
  readonly isExplicit: boolean;
  readonly hasOverrideMaterial: boolean;
  /** Its items times its pixels. */
  readonly weight: number;
}

/**
 * Chooses the frame that `depthTexture` and `uniforms` speak for. Under `install`, effects render too: an outline's
 * mask, a minimap, the lit objects for a glow. A later pass still wants the depth of the picture.
 */
export class MainFrame {
  private frame: StoredFrame | null = null;
  private isFromThisTask = false;

  get current(): StoredFrame | null {
    return this.frame;
  }

  /** Returns whether the frame has become the main one. */
  offer(frame: StoredFrame): boolean {
    if (!this.isReplacedBy(frame)) return false;
    this.frame = frame;
    if (!this.isFromThisTask) queueMicrotask(() => (this.isFromThisTask = false));
    return (this.isFromThisTask = true);
  }

  clear(): void {
    this.frame = null;
  }

  private isReplacedBy(next: StoredFrame): boolean {
    const { frame } = this;
    if (!frame || next.isExplicit || next.framebuffer === frame.framebuffer) return true;
    if (next.hasOverrideMaterial !== frame.hasOverrideMaterial) return frame.hasOverrideMaterial;
    const isSameView = next.viewKey === frame.viewKey;
    const isAsLarge = next.framebuffer.width >= frame.framebuffer.width;
    return !this.isFromThisTask || (isSameView && isAsLarge) || next.weight >= frame.weight;
  }
}
