import { NoBlending, NormalBlending } from 'three';
import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import { CoplanarRule } from '../coplanar/CoplanarRule.js';
import { Runs } from '../coplanar/Runs.js';
import { SurfaceDepths } from '../coplanar/SurfaceDepths.js';
import { toleranceFor } from '../coplanar/tolerance.js';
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
    const { blending, transparent } = this.call.material;
    return blending !== NoBlending && (transparent || blending !== NormalBlending);
  }

  extent(): Readonly<Extent> {
    return this.extents.of(this.call);
  }
}

/** What a frame keeps for `coplanar: 'last'`. */
interface Ordering {
  readonly rule: CoplanarRule;
  readonly runs: Runs;
  readonly surfaces: SurfaceDepths;
}

/**
 * Takes each object of one frame from three.js's call to the GPU:
 *
 *     DrawCall ─technique.describe→ Draws ─CoplanarRule, if it is on→ Draws ─DrawExecutor→ GL
 */
export class FrameDraws {
  readonly executor: DrawExecutor;
  private readonly described = new DrawList();
  private readonly drawable: DrawableCall;
  private readonly perPixel: ShaderPatch;
  private readonly ordering: Ordering | null = null;

  /** The context's technique must have a `perPixel` patch. */
  constructor(
    private readonly resources: RendererResources,
    private readonly context: DrawContext,
    private readonly items: RenderItems,
  ) {
    this.executor = new DrawExecutor(resources, context);
    this.drawable = new DrawableCall(context.extents);
    this.perPixel = context.technique.perPixel as ShaderPatch;
    if (!context.settings.ordersCoplanar) return;
    const surfaces = new SurfaceDepths();
    const tolerance = toleranceFor(context.encoding.format, resources.snapping());
    this.ordering = {
      rule: new CoplanarRule(this.perPixel, tolerance, surfaces),
      runs: new Runs(items),
      surfaces,
    };
  }

  /** Draws into `framebuffer`, which must be bound. Returns false, and leaves the object to the caller, if it has no depth test. */
  draw(call: DrawCall, framebuffer: StrategyFramebuffer): boolean {
    if (this.ordering) return this.drawInOrder(call, framebuffer, this.ordering);
    if (!call.material.depthTest) return false;
    this.executor.submit(call, this.describe(call));
    return true;
  }

  onDepthCleared(): void {
    this.ordering?.surfaces.forget();
  }

  private describe(call: DrawCall): DrawList {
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

  private drawInOrder(
    call: DrawCall,
    framebuffer: StrategyFramebuffer,
    { rule, runs, surfaces }: Ordering,
  ): boolean {
    const { executor, items } = this;
    for (const item of runs.advance(call)) {
      const early = items.callFor(item, call);
      executor.submit(early, rule.depthOnly(this.describe(early)));
    }
    if (!call.material.depthTest) return false;
    surfaces.follow(framebuffer);
    executor.submit(call, rule.apply(this.describe(call), call, runs.isInRun));
    // A callback may come next, and clear or draw by itself.
    if (!runs.continues) this.resources.state.depthMask.restore();
    return true;
  }
}
