import type { Camera, Light, Object3D, WebGLRenderer } from 'three';
import type { DrawCall } from '../three/DrawCall.js';
import type { RenderListener } from '../three/RendererHooks.js';
import type { RenderItems } from '../three/RenderItems.js';
import { unknownInternal } from '../three/version.js';
import { Frame, type FrameRequest } from './Frame.js';
import { RendererResources } from './RendererResources.js';

const stacks = new WeakMap<WebGLRenderer, FrameStack>();

/**
 * Runs three.js's own `render`, and passes each step of it to a Frame. A mirror or a cube camera renders from
 * inside a frame, so frames nest. There is one stack for each WebGLRenderer, shared by its DepthRenderers.
 */
export class FrameStack implements Required<RenderListener> {
  readonly resources: RendererResources;
  /** The frames under way, the outermost first. */
  private readonly open: Frame[] = [];
  /** One Frame for each level of nesting, used again and again for the sake of its buffers. */
  private readonly pool: Frame[] = [];
  private readonly afterFrames: (() => void)[] = [];
  private users = 0;

  static acquire(renderer: WebGLRenderer): FrameStack {
    const stack = stacks.get(renderer) ?? new FrameStack(renderer);
    stacks.set(renderer, stack);
    stack.users++;
    return stack;
  }

  private constructor(private readonly renderer: WebGLRenderer) {
    this.resources = new RendererResources(renderer, this);
  }

  /** Not while a frame is under way: see `betweenFrames`. */
  release(): void {
    if (--this.users > 0) return;
    stacks.delete(this.renderer);
    this.resources.dispose();
  }

  /** Runs a task at once, or if frames are under way, when the outermost has ended. */
  betweenFrames(task: () => void): void {
    if (this.open.length === 0) task();
    else this.afterFrames.push(task);
  }

  render(scene: Object3D, camera: Camera, settings: FrameRequest): void {
    const { hooks, state, bounds } = this.resources;
    const target = this.renderer.getRenderTarget();
    // What an outer frame has drawn for the same destination must be there before this one draws over it.
    for (const outer of this.open) if (outer.destination.target === target) outer.store();
    bounds.nextFrame();
    this.resources.noteFrame(settings.ordersCoplanar);
    state.restore();
    if (!state.drawFramebuffer.host[0]) hooks.chooseCanvasDrawBuffer();

    const frame = (this.pool[this.open.length] ??= new Frame(this.resources));
    frame.open(scene, camera, settings);
    this.open.push(frame);
    try {
      if (this.open.length === 1) hooks.insert();
      this.runStockRender(scene, camera);
    } finally {
      this.closeInnermost();
    }
  }

  /* What the hooks report. RenderListener says when each is called. */

  onRender(scene: Object3D, camera: Camera): void {
    // The hooks are in only during a frame, so this render comes from inside one.
    this.render(scene, camera, { ...this.innermost.settings, isExplicit: false });
  }

  onBeforeShadows(lights: Light[]): void {
    this.innermost.beginShadows(lights);
  }

  onReadyToDraw(items: RenderItems): void {
    this.innermost.endShadows();
    this.innermost.plan(items);
  }

  onDraw(call: DrawCall): void {
    this.innermost.draw(call);
  }

  onProgramBound(): void {
    this.innermost.onProgramBound();
  }

  onSceneDrawn(): void {
    this.innermost.store();
  }

  onClear(buffers: number): void {
    const { state, hooks, framebuffers } = this.resources;
    const target = this.renderer.getRenderTarget();
    const frame = this.open.findLast((each) => each.drawsInto(target));
    if (frame) return frame.clear(buffers);
    if (!state.enabled.SCISSOR_TEST.host[0]) framebuffers.onCleared(target, buffers);
    hooks.stockClear(buffers);
  }

  framebufferFor(framebuffer: WebGLFramebuffer | null): WebGLFramebuffer | null {
    for (let i = this.open.length - 1; i >= 0; i--) {
      const replacement = this.open[i].replacementFor(framebuffer);
      if (replacement) return replacement;
    }
    return framebuffer;
  }

  onCopy(copy: () => void): void {
    this.innermost.prepareCopy();
    copy();
    this.resources.state.restore();
  }

  private runStockRender(scene: Object3D, camera: Camera): void {
    const { renderer } = this;
    const target = renderer.getRenderTarget();
    const face = renderer.getActiveCubeFace();
    const level = renderer.getActiveMipmapLevel();
    try {
      const missedStep = this.resources.hooks.stockRender(scene, camera);
      if (missedStep) throw unknownInternal(missedStep, renderer);
    } catch (error) {
      // A callback that threw may have left its own target bound.
      renderer.setRenderTarget(target, face, level);
      throw error;
    }
  }

  private closeInnermost(): void {
    try {
      this.innermost.close();
    } finally {
      this.open.pop();
      if (this.open.length === 0) {
        this.resources.hooks.remove();
        for (const task of this.afterFrames.splice(0)) task();
      }
    }
  }

  private get innermost(): Frame {
    return this.open[this.open.length - 1];
  }
}
