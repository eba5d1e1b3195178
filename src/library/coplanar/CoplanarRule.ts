import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import type { Body } from '../contacts/Body.js';
import { DrawList } from '../draws/Draw.js';
import type { Drawer, Rule } from '../frame/ordering.js';
import type { RendererResources } from '../frame/RendererResources.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';
import type { DrawCall } from '../three/DrawCall.js';
import type { RenderItems } from '../three/RenderItems.js';
import { lineKindOf, onSurface } from './lines.js';
import type { Member } from './Member.js';
import type { Schedule } from './Schedule.js';
import { withIndex } from './Split.js';
import type { Step } from './steps.js';
import { SurfaceDepths } from './SurfaceDepths.js';
import { crossingTolerance, Tolerance } from './tolerance.js';

/** Carries out one frame's Schedule: it turns each Step into the Draws that the strategy needs for it. */
export class CoplanarRule implements Rule {
  private readonly derived = new DrawList();
  private readonly surfaces = new SurfaceDepths();
  private tolerance?: Tolerance;
  /** Lines that have had their early draw, since the depth was last cleared. */
  private readonly waiting = new Set<Member>();
  /** The bodies for which the tolerance has been used. */
  private readonly pushed = new Set<Body>();
  private rows = 0;

  constructor(
    private readonly resources: RendererResources,
    private readonly items: RenderItems,
    private readonly schedule: Schedule,
    private readonly drawer: Drawer,
  ) {}

  draw(call: DrawCall, framebuffer: StrategyFramebuffer): void {
    const { surfaces, drawer } = this;
    const turn = this.schedule.turnFor(call);
    surfaces.follow(framebuffer);
    const { depthTest, depthWrite, transparent } = call.material;
    if (depthTest && depthWrite && !transparent && !lineKindOf(call.object, call.material)) surfaces.forget();
    if (depthTest && !turn?.own) drawer.executor.submit(call, drawer.describe(call));
    if (!turn) return;

    // If a callback has turned this item's depth test off, the rest of its stage must still be drawn.
    if (depthTest) for (const step of turn.own ?? []) this.take(step, call);
    for (const step of turn.after) this.take(step, call);
    // A callback may come next, and clear or draw by itself.
    const { depthMask, colourMask, stencilMask } = this.resources.state;
    for (const mask of [depthMask, colourMask, stencilMask]) mask.restore();
  }

  onDepthCleared(): void {
    this.surfaces.forget();
    this.waiting.clear();
  }

  warn(): void {
    if (this.pushed.size > 0) this.tolerance?.warn(this.pushed, this.rows);
  }

  private take(step: Step, current: DrawCall): void {
    const { member, part, isOnSurface } = step;
    if (this.schedule.earlyLines.has(member)) {
      if (!isOnSurface) this.waiting.add(member);
      else if (!this.waiting.has(member)) return;
    }
    const call = this.items.callFor(member.item, current, part?.range);
    const draws = this.drawsFor(step, call);
    const submit = () => this.drawer.executor.submit(call, draws);
    if (part?.index) withIndex(call.geometry, part.index, submit);
    else submit();
  }

  private drawsFor(step: Step, call: DrawCall): DrawList {
    const { resources, derived } = this;
    const { context } = this.drawer;
    const { member, writes, back, isOnSurface } = step;
    const tolerance = (this.tolerance ??= new Tolerance(
      this.schedule,
      context,
      call.camera,
      resources.snapping(),
    ));
    const isTolerant = back !== 0 || isOnSurface;
    const share = isTolerant ? tolerance.shareFor(step) : 0;
    if (isTolerant) this.pushed.add(member.body);
    this.rows = resources.state.viewport.host[3];

    derived.clear();
    if (isOnSurface) {
      const kind = lineKindOf(call.object, call.material) ?? 'line';
      const draw = derived.add(onSurface(context.technique.perPixel as ShaderPatch, kind));
      draw.writes = writes;
      draw.pushBack.share = -share;
      // gl_FragDepth gives all of a pixel's samples the depth at its centre.
      const isPerPixel = context.allPerPixel || !context.technique.describe;
      const sample = resources.resolvedSample(isPerPixel ? 0 : this.surfaces.samples);
      const { pixels, steps } = tolerance;
      draw.surfaces = {
        depths: this.surfaces.texture(),
        sample,
        pixels,
        steps,
        back: back * crossingTolerance(call, this.rows),
      };
      return derived;
    }
    const draws = this.drawer.describe(call);
    for (let i = 0; i < draws.length; i++) {
      const draw = derived.addLike(draws.at(i));
      draw.writes = writes;
      draw.relaxesEqual = step.batch !== null;
      draw.pushBack.pixels = back * tolerance.pixels;
      draw.pushBack.steps = back * tolerance.steps;
      draw.pushBack.share = back * share;
    }
    return derived;
  }
}
