import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import { CoplanarRule } from '../coplanar/CoplanarRule.js';
import { isBlended } from '../coplanar/Member.js';
import type { Schedule } from '../coplanar/Schedule.js';
import { DrawList } from '../draws/Draw.js';
import type { DrawContext } from '../draws/DrawContext.js';
import type { Drawable, Extent, ShaderPatch } from '../Strategy.js';
import type { DrawCall } from '../three/DrawCall.js';
import { DrawExecutor } from '../three/DrawExecutor.js';
import type { RenderItems } from '../three/RenderItems.js';
import type { ObjectExtents } from './ObjectExtents.js';
import type { RendererResources } from './RendererResources.js';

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
 *     DrawCall ─technique.describe→ Draws ─CoplanarRule, if anything shares a plane→ Draws ─DrawExecutor→ GL
 */
export class FrameDraws {
  readonly executor: DrawExecutor;
  private readonly described = new DrawList();
  private readonly drawable: DrawableCall;
  private readonly perPixel: ShaderPatch;
  readonly coplanar: CoplanarRule | null;

  /** The context's technique must have a `perPixel` patch. */
  constructor(
    private readonly resources: RendererResources,
    private readonly context: DrawContext,
    items: RenderItems,
    schedule: Schedule | null,
  ) {
    this.executor = new DrawExecutor(resources, context);
    this.drawable = new DrawableCall(context.extents);
    this.perPixel = context.technique.perPixel as ShaderPatch;
    this.coplanar = schedule && new CoplanarRule(resources, context, items, schedule, this);
  }

  /** Draws into `framebuffer`, which must be bound. Returns false, and leaves the object to the caller, if it has no depth test. */
  draw(call: DrawCall, framebuffer: StrategyFramebuffer): boolean {
    if (!call.material.depthTest) return false;
    if (this.coplanar) this.coplanar.draw(call, framebuffer);
    else this.executor.submit(call, this.describe(call));
    return true;
  }

  /** The list holds until the next call. */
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
