import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import type { Spec, Technique } from '../Strategy.js';

/** What a DepthRenderer asks of one frame. */
export interface FrameSettings {
  readonly spec: Spec;
  readonly technique: Technique;
  readonly samples: number | undefined;
  readonly shadows: boolean;
  readonly ordersCoplanar: boolean;
  /** True for a call of `DepthRenderer.render`. False for a `renderer.render` that was intercepted, which may be any pass at all. */
  readonly isExplicit: boolean;
  warn(message: string): void;
  /** The frame's depth, in the strategy's encoding, is now in this framebuffer. */
  onStored(framebuffer: StrategyFramebuffer, spec: Spec): void;
}
