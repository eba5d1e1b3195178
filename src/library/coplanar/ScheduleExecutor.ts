import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import type { TrackedDrawable } from '../contacts/TrackedDrawable.js';
import { DrawList } from '../draws/Draw.js';
import type { DrawOverride, FrameDraws } from '../frame/FrameDraws.js';
import type { RendererResources } from '../frame/RendererResources.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';
import type { DrawCall } from '../three/DrawCall.js';
import type { RenderItems } from '../three/RenderItems.js';
import { lineKindOf, onSurface } from './lines.js';
import type { OrderedItem } from './ReorderableRun.js';
import type { Schedule } from './Schedule.js';
import { withIndex } from './Split.js';
import type { CoplanarDraw } from './coplanarDraws.js';
import { SurfaceDepths } from './SurfaceDepths.js';
import { crossingTolerance, Tolerance } from './tolerance.js';

/** Carries out one frame's Schedule: it turns each CoplanarDraw into the Draws that the strategy needs for it. */
export class ScheduleExecutor implements DrawOverride {
  private readonly derived = new DrawList();
  private readonly surfaces = new SurfaceDepths();
  private tolerance?: Tolerance;
  /** Lines that have had their early draw, since the depth was last cleared. */
  private readonly linesAwaitingRedraw = new Set<OrderedItem>();
  /** The drawables for which the tolerance has been used. */
  private readonly biased = new Set<TrackedDrawable>();
  private viewportHeight = 0;

  constructor(
    private readonly resources: RendererResources,
    private readonly items: RenderItems,
    private readonly schedule: Schedule,
    private readonly frameDraws: FrameDraws,
  ) {}

  draw(call: DrawCall, framebuffer: StrategyFramebuffer): void {
    const { surfaces, frameDraws } = this;
    const scheduledItem = this.schedule.scheduledFor(call);
    surfaces.follow(framebuffer);
    const { depthTest, depthWrite, transparent } = call.material;
    if (depthTest && depthWrite && !transparent && !lineKindOf(call.object, call.material)) surfaces.forget();
    if (depthTest && !scheduledItem?.own) frameDraws.executor.submit(call, frameDraws.describe(call));
    if (!scheduledItem) return;

    // If a callback has turned this item's depth test off, the rest of its run must still be drawn.
    if (depthTest)
      for (const coplanarDraw of scheduledItem.own ?? []) this.submitCoplanarDraw(coplanarDraw, call);
    for (const coplanarDraw of scheduledItem.after) this.submitCoplanarDraw(coplanarDraw, call);
    // A callback may come next, and clear or draw by itself.
    const { depthMask, colourMask, stencilMask } = this.resources.state;
    for (const mask of [depthMask, colourMask, stencilMask]) mask.restore();
  }

  onDepthCleared(): void {
    this.surfaces.forget();
    this.linesAwaitingRedraw.clear();
  }

  warn(): void {
    if (this.biased.size > 0) this.tolerance?.warn(this.biased, this.viewportHeight);
  }

  private submitCoplanarDraw(coplanarDraw: CoplanarDraw, current: DrawCall): void {
    const { item, part, isOnSurface } = coplanarDraw;
    if (this.schedule.earlyLines.has(item)) {
      if (!isOnSurface) this.linesAwaitingRedraw.add(item);
      else if (!this.linesAwaitingRedraw.has(item)) return;
    }
    const call = this.items.callFor(item.renderItem, current, part?.range);
    const draws = this.drawsFor(coplanarDraw, call);
    const submit = () => this.frameDraws.executor.submit(call, draws);
    if (part?.index) withIndex(call.geometry, part.index, submit);
    else submit();
  }

  private drawsFor(coplanarDraw: CoplanarDraw, call: DrawCall): DrawList {
    const { resources, derived } = this;
    const { context } = this.frameDraws;
    const { item, writes, bias, isOnSurface } = coplanarDraw;
    const tolerance = (this.tolerance ??= new Tolerance(
      this.schedule,
      context,
      call.camera,
      resources.snapping(),
    ));
    const isBiased = bias !== 0 || isOnSurface;
    const share = isBiased ? tolerance.relativeBiasFor(coplanarDraw) : 0;
    if (isBiased) this.biased.add(item.drawable);
    this.viewportHeight = resources.state.viewport.host[3];

    derived.clear();
    if (isOnSurface) {
      const kind = lineKindOf(call.object, call.material) ?? 'line';
      const draw = derived.add(onSurface(context.technique.perPixel as ShaderPatch, kind));
      draw.writes = writes;
      draw.depthBias.share = -share;
      // gl_FragDepth gives all of a pixel's samples the depth at its centre.
      const isPerPixel = context.allPerPixel || !context.technique.describe;
      const sample = resources.resolvedSample(isPerPixel ? 0 : this.surfaces.samples);
      const { pixels, steps } = tolerance;
      draw.surfaces = {
        depths: this.surfaces.texture(),
        sample,
        pixels,
        steps,
        back: bias * crossingTolerance(call, this.viewportHeight),
      };
      return derived;
    }
    const draws = this.frameDraws.describe(call);
    for (let i = 0; i < draws.length; i++) {
      const draw = derived.addLike(draws.at(i));
      draw.writes = writes;
      draw.relaxesEqual = coplanarDraw.batch !== null;
      draw.depthBias.pixels = bias * tolerance.pixels;
      draw.depthBias.steps = bias * tolerance.steps;
      draw.depthBias.share = bias * share;
    }
    return derived;
  }
}
