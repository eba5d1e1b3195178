import type { Camera, Object3D, PerspectiveCamera, WebGLRenderer, WebGLRenderList } from 'three';
import { Bounds } from './Bounds.js';
import { Passes } from './buffers/Passes.js';
import { COLOUR, DEPTH, STENCIL } from './buffers/Surface.js';
import { Surfaces } from './buffers/Surfaces.js';
import { DepthMapping } from './DepthMapping.js';
import { Frame, type Client, type Workshop } from './Frame.js';
import { Hook } from './Hook.js';
import { CASTER, RECEIVER } from './shaders/logShadows.js';
import { MaterialVariants } from './shaders/MaterialVariants.js';
import { ShadowMaps } from './ShadowMaps.js';
import { unknownThree } from './Warnings.js';

type State = WebGLRenderer['state'];

const interceptors = new WeakMap<WebGLRenderer, Interceptor>();

/**
 * Steps into a WebGLRenderer for the length of a frame, and hands what it does to that frame. Frames nest.
 * There is one for each renderer, shared by its DepthRenderers. This is the file that knows three.js's internals.
 */
export class Interceptor implements Workshop {
  readonly gl: WebGL2RenderingContext;
  readonly canvas: WebGLContextAttributes;
  readonly bounds = new Bounds();
  readonly mapping: DepthMapping;
  readonly variants: MaterialVariants;
  readonly surfaces: Surfaces;
  readonly programs = new WeakMap();
  /** What the user clears depth to. Asking GL would stall it on every frame. */
  depthClearValue: number;
  watchesClears = false;

  private readonly passes: Passes;
  private readonly shadowMaps: ShadowMaps;
  /** three.js makes its state and its other parts anew when a lost context returns. */
  private hookedState: State;
  private readonly stockRender: WebGLRenderer['render'];
  private readonly frames: Frame[] = [];
  private nesting = 0;
  private frame: Frame | null = null;
  private users = 0;
  private hooks;
  private everyHook: readonly Pick<Hook<object, never>, 'insert' | 'remove'>[];
  private readonly clearValueHook: Hook<WebGL2RenderingContext, 'clearDepth'>;

  static acquire(renderer: WebGLRenderer): Interceptor {
    const interceptor = interceptors.get(renderer) ?? new Interceptor(renderer);
    interceptors.set(renderer, interceptor);
    interceptor.users++;
    return interceptor;
  }

  private constructor(readonly renderer: WebGLRenderer) {
    const gl = (this.gl = renderer.getContext() as WebGL2RenderingContext);
    this.canvas = gl.getContextAttributes() ?? {};
    this.stockRender = renderer.render;
    this.mapping = new DepthMapping(renderer);
    this.passes = new Passes(renderer);
    this.variants = new MaterialVariants(renderer);
    this.surfaces = new Surfaces(this.passes);
    this.depthClearValue = (gl.getParameter(gl.DEPTH_CLEAR_VALUE) as number | null) ?? 1;
    this.clearValueHook = new Hook(gl, 'clearDepth', (value: number) =>
      this.clearValueHook.stock.call(gl, (this.depthClearValue = value)),
    );
    this.shadowMaps = new ShadowMaps(renderer);
    this.hookedState = renderer.state;
    this.hooks = this.createHooks();
    this.clearValueHook.insert();
    this.everyHook = Object.values(this.hooks);
    renderer.domElement.addEventListener('webglcontextlost', this.onContextLost);
  }

  release(): void {
    if (--this.users > 0) return;
    interceptors.delete(this.renderer);
    this.watchesClears = false;
    if (this.nesting === 0) this.hooks.clear.remove();
    this.clearValueHook.remove();
    this.renderer.domElement.removeEventListener('webglcontextlost', this.onContextLost);
    this.variants.dispose();
    this.surfaces.dispose(false);
    this.passes.dispose(false);
    this.shadowMaps.dispose();
  }

  /** `isAsked` is false for a render that was only caught on its way, which need not come to any use of ours. */
  render(client: Client, scene: Object3D, camera: Camera, isAsked: boolean): void {
    const { renderer, frames } = this;
    const target = renderer.getRenderTarget();
    const face = renderer.getActiveCubeFace();
    const level = renderer.getActiveMipmapLevel();
    for (let i = 0; i < this.nesting; i++) if (frames[i].destination.target === target) frames[i].handBack();
    this.surfaces.expire(target);
    const frame = (frames[this.nesting] ??= new Frame(this));
    frame.start(client, scene, camera, isAsked);
    const outer = this.frame;
    this.frame = frame;
    this.bounds.frame++;
    if (this.nesting++ === 0) this.attach();
    this.mapping.reset();
    try {
      const renders = renderer.info.render.frame;
      this.stockRender.call(renderer, scene, camera);
      // It drew, but never came by the place at which a frame begins.
      if (frame.isEligible && renderer.info.render.frame !== renders) throw unknownThree();
    } catch (error) {
      renderer.setRenderTarget(target, face, level);
      throw error;
    } finally {
      try {
        frame.finish();
      } finally {
        this.surfaces.expire(target);
        this.frame = outer;
        this.mapping.reset();
        if (--this.nesting === 0) this.detach();
      }
    }
  }

  readonly drawStock: WebGLRenderer['renderBufferDirect'] = (
    camera,
    scene,
    geometry,
    material,
    object,
    group,
  ) => this.hooks.draw.stock.call(this.renderer, camera, scene, geometry, material, object, group);

  bind(framebuffer: WebGLFramebuffer | null): void {
    this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, framebuffer);
    this.hooks.bindFramebuffer.stock.call(this.renderer.state, this.gl.FRAMEBUFFER, framebuffer);
  }

  private attach(): void {
    if (this.hookedState !== this.renderer.state) {
      this.hooks.clear.remove();
      this.hookedState = this.renderer.state;
      this.everyHook = Object.values((this.hooks = this.createHooks()));
    }
    // three.js chooses the canvas's draw buffer once, which must not happen while ours stands in for it.
    if (this.renderer.getRenderTarget() === null) this.renderer.state.drawBuffers(null, null);
    for (const hook of this.everyHook) hook.insert();
  }

  private detach(): void {
    for (const hook of this.everyHook) if (hook !== this.hooks.clear || !this.watchesClears) hook.remove();
  }

  private readonly onContextLost = () => {
    this.depthClearValue = 1;
    this.watchesClears = false;
    this.mapping.forget();
    this.variants.dispose();
    this.surfaces.dispose(true);
    this.passes.dispose(true);
  };

  /** The framebuffer that stands in for one of three.js's, in any frame that is under way. */
  private standInFor(framebuffer: WebGLFramebuffer | null): WebGLFramebuffer | null {
    for (let i = this.nesting - 1; i >= 0; i--) {
      const ours = this.frames[i].standInFor(framebuffer);
      if (ours) return ours;
    }
    return framebuffer;
  }

  private clear(colour = true, depth = true, stencil = true): void {
    const { renderer, gl } = this;
    const target = renderer.getRenderTarget();
    const bits = (colour ? COLOUR : 0) | (depth ? DEPTH : 0) | (stencil ? STENCIL : 0);
    const stock = this.hooks.clear.stock.bind(renderer);
    for (let i = this.nesting - 1; i >= 0; i--) if (this.frames[i].clear(target, bits, stock)) return;
    this.surfaces.cleared(target, bits, this.depthClearValue >= 1 && !gl.isEnabled(gl.SCISSOR_TEST));
    stock(colour, depth, stencil);
  }

  private createHooks() {
    const { renderer, gl } = this;
    const { state, shadowMap, renderLists, properties } = renderer;
    const render: Hook<WebGLRenderer, 'render'> = new Hook(
      renderer,
      'render',
      (scene: Object3D, camera: Camera) => {
        if (this.frame) this.render(this.frame.client, scene, camera, false);
        else render.stock.call(renderer, scene, camera);
      },
    );
    const list: Hook<typeof renderLists, 'get'> = new Hook(renderLists, 'get', (...args) => {
      const found: WebGLRenderList = list.stock.apply(renderLists, args);
      if (this.frame) this.frame.list ??= found;
      return found;
    });
    // Called on every render, with or without shadows, once the scene has been walked and before it is drawn.
    const shadows: Hook<typeof shadowMap, 'render'> = new Hook(shadowMap, 'render', (...args) => {
      const { frame } = this;
      const isLogged = frame !== null && this.shadowMaps.choose(args[0], frame.client);
      if (isLogged) frame.painter.edit = CASTER;
      shadows.stock.apply(shadowMap, args);
      if (isLogged) frame.painter.edit = RECEIVER;
      frame?.begin();
    });
    const draw: Hook<WebGLRenderer, 'renderBufferDirect'> = new Hook(
      renderer,
      'renderBufferDirect',
      (camera, scene, geometry, material, object, group) => {
        if (this.frame?.draw(camera, scene, geometry, material, object, group)) return;
        const edit = this.frame?.painter.edit;
        const isEdited = edit && (edit === RECEIVER || (camera as PerspectiveCamera).isPerspectiveCamera);
        const drawn = isEdited ? this.variants.edited(material, edit) : material;
        draw.stock.call(renderer, camera, scene, geometry, drawn, object, group);
      },
    );
    // Called between binding a program and drawing with it: the place for each draw's own state.
    const setMaterial: Hook<State, 'setMaterial'> = new Hook(
      state,
      'setMaterial',
      (material, frontFaceCW, clipping) => {
        setMaterial.stock.call(state, material, frontFaceCW, clipping);
        if (!this.frame?.painter.prepare()) this.mapping.reset();
      },
    );
    const depthTest: Hook<State['buffers']['depth'], 'setFunc'> = new Hook(
      state.buffers.depth,
      'setFunc',
      (test) =>
        depthTest.stock.call(state.buffers.depth, this.frame ? this.frame.painter.testFor(test) : test),
    );
    const record: Hook<typeof properties, 'get'> = new Hook(
      properties,
      'get',
      (object) => this.frame?.painter.recordOf(object) ?? record.stock.call(properties, object),
    );
    // Called from outside the state only when the last object has been drawn, before the target is resolved.
    const sceneEnd: Hook<State, 'setPolygonOffset'> = new Hook(state, 'setPolygonOffset', (isOn, ...rest) => {
      if (!isOn) this.frame?.handBack();
      sceneEnd.stock.call(state, isOn, ...rest);
    });
    const bindFramebuffer: Hook<State, 'bindFramebuffer'> = new Hook(
      state,
      'bindFramebuffer',
      (point, framebuffer) =>
        bindFramebuffer.stock.call(
          state,
          point,
          point === gl.READ_FRAMEBUFFER ? framebuffer : this.standInFor(framebuffer),
        ),
    );
    const copy: Hook<WebGLRenderer, 'copyFramebufferToTexture'> = new Hook(
      renderer,
      'copyFramebufferToTexture',
      (...args) => {
        const bound = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
        if (this.frame?.surface?.framebuffer === bound) this.frame.surface.bindForReading();
        copy.stock.apply(renderer, args);
        gl.bindFramebuffer(gl.FRAMEBUFFER, bound);
      },
    );
    const clear = new Hook(renderer, 'clear', (colour, depth, stencil) => this.clear(colour, depth, stencil));
    return {
      render,
      list,
      shadows,
      draw,
      setMaterial,
      depthTest,
      record,
      sceneEnd,
      bindFramebuffer,
      copy,
      clear,
    };
  }
}
