import type { Camera, Object3D, Scene, WebGLRenderer, WebGLRenderTarget } from 'three';
import { BUFFER } from '../../library/buffers/bufferBits.js';
import { describeFramebuffer } from '../../library/buffers/hostFramebuffer.js';
import { Hook } from '../../library/three/Hook.js';
import { RendererHooks } from '../../library/three/RendererHooks.js';
import { isQuad, type Item, type RenderItems } from '../../library/three/RenderItems.js';
import { drawHookOf } from '../../library/three/stockState.js';
import type { DepthFormat } from '../../library/precision/formats.js';
import { NearWatch } from './NearWatch.js';
import type { PageGate } from './PageGate.js';
import { isPass, RecordedFrame, type PagePass } from './RecordedFrame.js';
import { RenderState } from './RenderState.js';
import type { Undo } from './Snapshot.js';

/** Changes the page for one pass of a replay, after its recorded state is back. It may return a way to undo that. */
export type Adjustment = (pass: PagePass) => Undo | undefined;

/** The mapping of a prefiltered environment, in the revisions of three.js that have it. */
const CUBE_UV_MAPPING = 306;

const isEnvironment = (target: WebGLRenderTarget | null) =>
  target !== null &&
  ('isWebGLCubeRenderTarget' in target || (target.texture.mapping as number) === CUBE_UV_MAPPING);

/** An effect draws one triangle, or two, over the whole screen. */
const isEffect = (camera: Camera, [item, ...rest]: Item[]) =>
  !('isPerspectiveCamera' in camera) && rest.length === 0 && isQuad(item);

/**
 * Records what a page asks of one renderer, so that its last frame can be drawn again, as often as need be and with
 * any cure. Running the page's own code again would not do: that moves things, and some pages draw only once.
 */
export class FrameRecorder {
  /** The last frame that drew a scene and reached the canvas. */
  frame: RecordedFrame | null = null;
  /** Whether it has drawn anything, with a depth test or without. */
  hasDrawn = false;
  /** What the page last gave to `setEffects`. */
  effects: unknown[] = [];
  /** Called in a top-level render, once three.js has culled and sorted. */
  onSorted: ((items: RenderItems) => void) | null = null;
  /** Set while the page is inside `render` of a DepthRenderer of its own. */
  renderCaller: PagePass['renderCaller'] | null = null;
  readonly nears = new NearWatch();

  private readonly gl: WebGL2RenderingContext;
  private readonly hooks: RendererHooks;
  private readonly ownRender: WebGLRenderer['render'];
  private recording: RecordedFrame | null = null;
  private isReplaying = false;
  private hasHost = false;
  private depthWritingItems: Item[] = [];

  constructor(
    readonly renderer: WebGLRenderer,
    private readonly gate: PageGate,
  ) {
    const gl = (this.gl = renderer.getContext() as WebGL2RenderingContext);
    this.hooks = new RendererHooks(renderer, {
      onRender: (scene, camera) => this.onRender(scene, camera),
      onClear: (buffers) => this.onClear(buffers),
      onReadyToDraw: (items) => this.isAtTopLevel && (this.onSorted ?? this.noteDepthWritingItems)(items),
    });
    this.hooks.insertForGood();
    this.ownRender = renderer.render;
    renderer.domElement.addEventListener('webglcontextlost', () => (this.frame = this.recording = null));
    const setEffects = (renderer as Partial<WebGLRenderer>).setEffects?.bind(renderer);
    if (setEffects)
      renderer.setEffects = (effects) => (setEffects(effects), void (this.effects = effects ?? []));
    const hostDraw: Hook<typeof gl, 'drawElements'> = new Hook(gl, 'drawElements', (...args) => {
      this.hasHost ||= this.hooks.nesting === 0 && !this.isReplaying;
      hostDraw.original.apply(gl, args);
    });
    hostDraw.insert();
  }

  /** Whether three.js is in a render, and not in one inside that, such as a mirror's. */
  get isAtTopLevel(): boolean {
    return this.hooks.nesting === 1;
  }

  /** False if the pass was drawn through a temporary hook on the renderer, which a replay cannot put back. */
  canRepeat(pass: PagePass): boolean {
    const { renderer } = this;
    return (
      pass.renderCaller !== renderer ||
      renderer.render !== this.ownRender ||
      pass.drawHook === drawHookOf(renderer)
    );
  }

  /** Runs a task with all as it was for one pass, and then adjusted. The page's clock stands still meanwhile. */
  during<T>(pass: PagePass, adjustments: readonly Adjustment[], task: () => T): T {
    return this.replaying(() =>
      pass.state.during(() => {
        const undos = adjustments.map((adjust) => adjust(pass));
        try {
          return task();
        } finally {
          for (const undo of undos.reverse()) undo?.restore();
        }
      }),
    );
  }

  /** Draws the whole of the last frame again, effects and all, on a cleared canvas. */
  replay(adjustments: readonly Adjustment[]): void {
    const { renderer } = this;
    const clear = (buffers: number) =>
      renderer.clear(...[BUFFER.colour, BUFFER.depth, BUFFER.stencil].map((bit) => (buffers & bit) !== 0));
    this.replaying(() => {
      new RenderState(renderer).during(() => {
        renderer.setRenderTarget(null);
        renderer.setScissorTest(false);
        renderer.setClearColor(0, 0);
        renderer.clear();
      });
      for (const step of this.frame?.steps ?? []) {
        if (isPass(step))
          this.during(step, adjustments, () => step.renderCaller.render(step.scene, step.camera));
        else step.state.during(() => clear(step.buffers));
      }
    });
  }

  private replaying<T>(task: () => T): T {
    if (this.isReplaying) return task();
    const hostDepthRange = this.frame?.hostDepthRange;
    this.isReplaying = true;
    if (hostDepthRange) {
      this.renderer.resetState();
      this.gl.depthRange(hostDepthRange[0], hostDepthRange[1]);
    }
    try {
      return this.gate.withClockStopped(task);
    } finally {
      this.isReplaying = false;
    }
  }

  private get isPagesOwnCall(): boolean {
    return !this.isReplaying && this.hooks.nesting === 0;
  }

  private onClear(buffers: number): void {
    if (this.isPagesOwnCall) {
      if (this.gate.isHeld) return;
      this.frameNow().steps.push({ buffers, state: new RenderState(this.renderer) });
    }
    this.hooks.stockClear(buffers);
  }

  private onRender(scene: Object3D, camera: Camera): void {
    const { renderer, gl, recording } = this;
    const isNested = !this.isReplaying && this.hooks.nesting > 0 && 'isPerspectiveCamera' in (camera ?? {});
    if (recording && isNested && !isEnvironment(renderer.getRenderTarget())) recording.hasNestedView = true;
    if (!this.isPagesOwnCall || !camera?.isCamera || gl.isContextLost())
      return void this.hooks.stockRender(scene, camera);
    if (this.gate.isHeld) return;
    const frame = this.frameNow();
    if (this.hasHost) frame.hostDepthRange = [...(gl.getParameter(gl.DEPTH_RANGE) as Float32Array)];
    const format = this.boundDepthFormat();
    const state = new RenderState(renderer);
    this.depthWritingItems = [];
    this.hooks.stockRender(scene, camera);
    const { depthWritingItems } = this;
    const isView =
      depthWritingItems.length > 0 &&
      !(scene as Scene).overrideMaterial &&
      !isEnvironment(state.target) &&
      !isEffect(camera, depthWritingItems);
    // After the draw, which brings the matrices up to date.
    state.addScene(scene, camera);
    const [renderCaller, drawHook] = [this.renderCaller ?? renderer, drawHookOf(renderer)];
    frame.steps.push({
      scene,
      camera,
      state,
      renderCaller,
      drawHook,
      format,
      draws: isView ? depthWritingItems.length : 0,
    });
    queueMicrotask(() => this.finish(frame));
  }

  private frameNow(): RecordedFrame {
    const key = this.gate.frameKey();
    if (this.recording && this.recording.key === key) return this.recording;
    this.nears.check();
    return (this.recording = new RecordedFrame(key));
  }

  /** Another callback of the same animation frame may still add to it. */
  private finish(frame: RecordedFrame): void {
    if (frame !== this.recording || frame === this.frame || !frame.reachesCanvas || frame.views.length === 0)
      return;
    this.frame = frame;
    this.nears.nudge(frame.views.map(({ camera }) => camera));
  }

  private boundDepthFormat(): DepthFormat {
    const { gl } = this;
    const framebuffer = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    return (framebuffer && describeFramebuffer(gl, framebuffer).depth) || 'd24';
  }

  private readonly noteDepthWritingItems = (items: RenderItems): void => {
    this.hasDrawn ||= items.lists.some(({ length }) => length > 0);
    this.depthWritingItems = items.lists.flat().filter((item) => {
      const { depthTest, depthWrite } = items.materialOf(item);
      return depthTest && depthWrite;
    });
  };
}
