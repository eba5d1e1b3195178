import {
  Vector4,
  type Camera,
  type Object3D,
  type Scene,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { describeFramebuffer } from '../depth/buffers/hostFramebuffer.js';
import { RendererHooks } from '../depth/three/RendererHooks.js';
import { isQuad, type Item, type RenderItems } from '../depth/three/RenderItems.js';
import type { DepthFormat } from '../precision/formats.js';

/** One call of `render`, as the page made it. */
export interface PagePass {
  readonly scene: Object3D;
  readonly camera: Camera;
  readonly target: WebGLRenderTarget | null;
  readonly format: DepthFormat;
  readonly viewport: Vector4;
  /** The share of the canvas that it covers. */
  readonly coverage: number;
  /** Its draws that test and write depth. */
  draws: number;
}

/** What one task of the page draws. */
interface TaskPasses {
  readonly passes: PagePass[];
  reachesCanvas: boolean;
}

/** A page that has not drawn for this long draws only on demand. */
const IDLE_MS = 700;
/** The mapping of a prefiltered environment, in the revisions of three.js that have it. */
const CUBE_UV_MAPPING = 306;

const isEnvironment = (target: WebGLRenderTarget | null) =>
  target !== null &&
  ('isWebGLCubeRenderTarget' in target || (target.texture.mapping as number) === CUBE_UV_MAPPING);

/** An effect draws one triangle, or two, over the whole screen. */
const isEffect = (camera: Camera, [item, ...rest]: Item[]) =>
  !('isPerspectiveCamera' in camera) && rest.length === 0 && isQuad(item);

const weightOf = ({ coverage, draws }: PagePass) => coverage * draws;

const isSameView = (a: PagePass, b: PagePass) => a.scene === b.scene && a.camera === b.camera;

/** Follows one of a page's renderers, finds its main pass, and lends that pass's moment to a task. */
export class PassFinder {
  /** The scenes and cameras of the last frame that had any. The first has the most draws that test and write depth, for its size. */
  views: PagePass[] = [];
  /** The place among them of the one to examine. */
  chosen = 0;
  /** What the page last gave to `setEffects`. */
  effects: unknown[] = [];
  /** Called in a top-level render, once three.js has culled and sorted. */
  onSorted: ((items: RenderItems) => void) | null = null;

  /** Runs each top-level render, for a cure that has to be made anew in every frame. */
  around = (_scene: Object3D, _camera: Camera, draw: () => void) => draw();

  private readonly hooks: RendererHooks;
  private task: TaskPasses | null = null;
  private current: PagePass | null = null;
  private isInside = false;
  private waiting: ((pass: PagePass) => void) | null = null;
  private lastDrawn = 0;
  private frameInterval = 0;

  constructor(readonly renderer: WebGLRenderer) {
    this.hooks = new RendererHooks(renderer, {
      onRender: (scene, camera) => {
        const draw = () => void this.hooks.stockRender(scene, camera);
        if (this.hooks.nesting === 0 && scene === this.main?.scene) this.around(scene, camera, draw);
        else draw();
      },
      onReadyToDraw: (items) => {
        if (this.isAtTopLevel) (this.onSorted ?? this.countDraws)(items);
      },
    });
    this.hooks.insertForGood();
    const setEffects = (renderer as Partial<WebGLRenderer>).setEffects?.bind(renderer);
    if (setEffects)
      renderer.setEffects = (effects) => (setEffects(effects), void (this.effects = effects ?? []));
    this.wrapRender();
  }

  get main(): PagePass | null {
    return this.views[this.chosen] ?? this.views[0] ?? null;
  }

  /** Whether three.js is in a render, and not in one inside that, such as a mirror's. */
  get isAtTopLevel(): boolean {
    return this.hooks.nesting === 1;
  }

  /** Our wrapper must be the outermost, so this is called again once a DepthRenderer has been installed. */
  wrapRender(): void {
    const { renderer } = this;
    const inner = renderer.render;
    renderer.render = (scene, camera) => {
      if (this.isInside || !camera?.isCamera) return inner.call(renderer, scene, camera);
      this.inside(() => this.watch(scene, camera, () => inner.call(renderer, scene, camera)));
    };
  }

  /**
   * Runs a task just before the page next draws its main pass, when all is as that pass needs it. If the page draws
   * no more, the task runs by itself, and is told so.
   */
  atMainPass<T>(task: (pass: PagePass, isIdle: boolean) => T): Promise<T> {
    return new Promise((resolve, reject) => {
      const run = (pass: PagePass, isIdle: boolean) => {
        clearTimeout(timer);
        this.waiting = null;
        try {
          resolve(task(pass, isIdle));
        } catch (error) {
          reject(error as Error);
        }
      };
      const timer = setTimeout(
        () => this.inside(() => run(this.main as PagePass, true)),
        IDLE_MS + 3 * this.frameInterval,
      );
      this.waiting = (pass) => run(pass, false);
    });
  }

  /** For a page that draws on demand. One that draws through a target has to be asked, and a resize is what most heed. */
  redraw(): void {
    const { main, renderer } = this;
    if (!main || performance.now() - this.lastDrawn < IDLE_MS) return;
    if (main.target) dispatchEvent(new Event('resize'));
    else renderer.render(main.scene, main.camera);
  }

  private inside(task: () => void): void {
    this.isInside = true;
    try {
      task();
    } finally {
      this.isInside = false;
    }
  }

  private watch(scene: Object3D, camera: Camera, draw: () => void): void {
    const { renderer, main } = this;
    const target = renderer.getRenderTarget();
    const task = (this.task ??= this.beginTask());
    task.reachesCanvas ||= target === null;
    if ((scene as Scene).overrideMaterial || isEnvironment(target)) return draw();

    const viewport = renderer.getViewport(new Vector4());
    const { z: width, w: height } = renderer.getCurrentViewport(new Vector4());
    const coverage = Math.min((width * height) / (renderer.domElement.width * renderer.domElement.height), 1);
    const pass = { scene, camera, target, viewport, coverage, format: this.boundDepthFormat(), draws: 0 };
    if (main && isSameView(main, pass)) this.waiting?.(pass);
    const start = performance.now();
    this.current = pass;
    draw();
    this.current = null;
    this.lastDrawn = performance.now();
    this.frameInterval = Math.max(this.lastDrawn - start, this.frameInterval / 2);
    if (pass.draws > 0 && coverage > 0) task.passes.push(pass);
  }

  private beginTask(): TaskPasses {
    const task: TaskPasses = { passes: [], reachesCanvas: false };
    queueMicrotask(() => {
      this.task = null;
      // Of equals the last is the picture, and the earlier ones are reflections and the like.
      const passes = task.passes.toSorted((a, b) => weightOf(a) - weightOf(b)).reverse();
      if (passes.length === 0 || !task.reachesCanvas) return;
      const shown = passes.filter(({ target }) => !target || target === passes[0].target);
      this.views = shown.filter((pass, i) => shown.findIndex((other) => isSameView(pass, other)) === i);
    });
    return task;
  }

  private boundDepthFormat(): DepthFormat {
    const gl = this.renderer.getContext() as WebGL2RenderingContext;
    const framebuffer = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    return (framebuffer && describeFramebuffer(gl, framebuffer).depth) || 'd24';
  }

  private readonly countDraws = (items: RenderItems): void => {
    const { current } = this;
    if (!current) return;
    const solid = items.lists.flat().filter((item) => {
      const { depthTest, depthWrite } = items.materialOf(item);
      return depthTest && depthWrite;
    });
    if (solid.length > 0 && !isEffect(current.camera, solid)) current.draws += solid.length;
  };
}
