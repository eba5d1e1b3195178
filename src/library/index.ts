/* The package's main entry: the lean entry, with a DepthRenderer that has been handed every part. */
import type { WebGLRenderer } from 'three';
import { coplanarRule } from './coplanar/ScenePlanner.js';
import { DepthRenderer as LeanDepthRenderer, type DepthRendererOptions } from './DepthRenderer.js';
import { STRATEGIES } from './strategies/index.js';

export * from './lean.js';

/** Draws three.js scenes under a depth strategy, through a plain WebGLRenderer. */
export class DepthRenderer<Text extends string = string> extends LeanDepthRenderer {
  constructor(renderer: WebGLRenderer, options: DepthRendererOptions<Text> = {}) {
    const strategy: string = options.strategy ?? 'reversed-float';
    super(renderer, { ...options, strategy, strategies: STRATEGIES, coplanarRule });
  }
}
