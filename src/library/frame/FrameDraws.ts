import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import { DrawList } from '../draws/Draw.js';
import type { DrawContext } from '../draws/DrawContext.js';
import { isBlended } from '../draws/isBlended.js';
import type { Drawable, Extent, ShaderPatch } from '../Strategy.js';
import type { DrawCall } from '../three/DrawCall.js';
import { DrawExecutor } from '../three/DrawExecutor.js';
import type { ObjectExtents } from './ObjectExtents.js';
import type { RendererResources } from './RendererResources.js';

/** Takes over the draws of a frame in which something shares a plane. */
export interface DrawOverride {
  /** Leaves a call with no depth test to the caller. */
  draw(call: DrawCall, framebuffer: StrategyFramebuffer): void;
  onDepthCleared(): void;
  /** To be called when the frame has been drawn. */
  warn(): void;
}

/** What a technique may ask about a call. Most never ask, so nothing is worked out ahead. */
class DrawableCall implements Drawable {
  call!: DrawCall;

  constructor(private readonly extents: ObjectExtents) {}

  get isBlended(): boolean {
    return isBlended(this.call.material);
  }

  extent(): Readonly<Extent> {
    return this.extents.of(this.call);
  }
}

/**
 * Takes each object of one frame from three.js's call to the GPU:
 *
 *     DrawCall → ScheduleExecutor, if anything shares a plane → technique.describe → Draws → DrawExecutor → GL
 */
export class FrameDraws {
  readonly executor: DrawExecutor;
  readonly coplanar: DrawOverride | null;
  private readonly described = new DrawList();
  private readonly drawable: DrawableCall;
  private readonly perPixel: ShaderPatch;

  /** The context's technique must have a `perPixel` patch. */
  constructor(
    private readonly resources: RendererResources,
    readonly context: DrawContext,
    overrideFor?: (draws: FrameDraws) => DrawOverride,
  ) {
    this.executor = new DrawExecutor(resources, context);
    this.drawable = new DrawableCall(context.extents);
    this.perPixel = context.technique.perPixel as ShaderPatch;
    this.coplanar = overrideFor?.(this) ?? null;
  }

  /** Draws into `framebuffer`, which must be bound. Returns false, and leaves the object to the caller, if it has no depth test. */
  draw(call: DrawCall, framebuffer: StrategyFramebuffer): boolean {
    const { depthTest } = call.material;
    if (this.coplanar) this.coplanar.draw(call, framebuffer);
    else if (depthTest) this.executor.submit(call, this.describe(call));
    return depthTest;
  }

  /** The strategy's draws for a call. The list holds until the next call. */
  describe(call: DrawCall): DrawList {
    const { technique, encoding, allPerPixel } = this.context;
    const draws = this.described.clear();
    // Only the fragment shader can follow a depth range that a callback has set.
    const needsPerPixel =
      allPerPixel || encoding.projection.isChangedBy(this.resources.state.depthRange.host);
    this.drawable.call = call;
    if (technique.describe && !needsPerPixel) technique.describe(draws, encoding, this.drawable);
    else draws.add(this.perPixel);
    return draws;
  }
}
