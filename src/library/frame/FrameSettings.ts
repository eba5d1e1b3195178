import type { Spec, Technique } from '../Strategy.js';
import type { StoredFrame } from './MainFrame.js';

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
  onStored(frame: StoredFrame): void;
}
