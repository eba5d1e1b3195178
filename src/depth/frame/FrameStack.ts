import type { Camera, Light, Object3D, WebGLRenderer, WebGLRenderList } from 'three';
import { BUFFER } from '../buffers/bufferBits.js';
import type { RenderListener } from '../three/RendererHooks.js';
import { Frame } from './Frame.js';
import type { FrameSettings } from './FrameSettings.js';
import { RendererResources } from './RendererResources.js';

const stacks = new WeakMap<WebGLRenderer, FrameStack>();

/**
 * Runs three.js's own `render`, and passes each step of it to a Frame. A mirror or a cube camera renders from
 * inside a frame, so frames nest. There is one stack for each WebGLRenderer, shared by its DepthRenderers.
 */
export class FrameStack implements RenderListener {
  readonly resources: RendererResources;
  /** The frames under way, the outermost first. */
  private readonly open: Frame[] = [];
  /** One Frame for each level of nesting, used again and again for the sake of its buffers. */
  private readonly pool: Frame[] = [];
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

  release(): void {
    if (--this.users > 0) return;
    stacks.delete(this.renderer);
    this.resources.dispose();
  }

  render(scene: Object3D, camera: Camera, settings: FrameSettings): void {
    const { hooks, state, bounds } = this.resources;
    const target = this.renderer.getRenderTarget();
    // What an outer frame has drawn for the same destination must be there before this one draws over it.
    for (const outer of this.open) if (outer.destination.target === target) outer.store();
    bounds.nextFrame();
    state.restore();
    if (!state.drawFramebuffer.host[0]) hooks.chooseCanvasDrawBuffer();

    const frame = (this.pool[this.open.length] ??= new Frame(this.resources));
    frame.open(scene, camera, settings);
    this.open.push(frame);
    hooks.render(scene, camera, () => {
      try {
        frame.close();
      } finally {
        this.open.pop();
      }
    });
  }

  onBeforeShadows(lights: Light[]): void {
    this.innermost.beginShadows(lights);
  }

  onAfterShadows(list: WebGLRenderList): void {
    this.innermost.endShadows();
    this.innermost.plan(list);
  }

  readonly onDraw: RenderListener['onDraw'] = (camera, scene, geometry, material, object, group) =>
    this.innermost.draw(camera, scene, geometry, material, object, group);

  onProgramBound(): void {
    this.innermost.command.setState();
  }

  onSceneDrawn(): void {
    this.innermost.store();
  }

  onNestedRender(scene: Object3D, camera: Camera): void {
    this.render(scene, camera, { ...this.innermost.settings, isExplicit: false });
  }

  onClear(buffers: number): void {
    const { state, hooks, framebuffers } = this.resources;
    const target = this.renderer.getRenderTarget();
    const frame = this.open.findLast((each) => each.drawsInto(target));
    if (frame) return frame.clear(buffers);
    if (buffers & BUFFER.depth && !state.enabled.SCISSOR_TEST.host[0]) framebuffers.onDepthCleared(target);
    hooks.clear(buffers);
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

  private get innermost(): Frame {
    return this.open[this.open.length - 1];
  }
}
