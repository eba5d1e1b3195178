import type { Camera, Light, Material, Object3D, WebGLRenderer, WebGLRenderList } from 'three';
import { BUFFER } from '../buffers/bufferBits.js';
import { emptyDrawCall, type DrawCall } from './DrawCall.js';
import { sourceOf } from './forwardTo.js';
import { Hook } from './Hook.js';
import { RenderItems } from './RenderItems.js';

/**
 * The steps of one `WebGLRenderer.render`, in the order in which they come, and then those that can come at any
 * time. Only the steps that a listener has a method for are hooked.
 */
export interface RenderListener {
  /** In place of `renderer.render`. To go on with it, call the hooks' `stockRender`. */
  onRender?(scene: Object3D, camera: Camera): void;
  /** The scene has been culled and sorted. The shadow maps of these lights are drawn next. */
  onBeforeShadows?(lights: Light[]): void;
  /** The shadow maps are done, and nothing has been cleared or drawn in the destination yet. Only a render through the hooks' `stockRender` reports this. */
  onReadyToDraw?(items: RenderItems): void;
  /** In place of drawing one object, into a shadow map or for the camera. To go on with it, call the hooks' `stockDraw`. */
  onDraw?(call: DrawCall): void;
  /** An object's program is bound and its material's state is set. The GL draw call comes next. */
  onProgramBound?(material: Material): void;
  /** The last object has been drawn. A multisampled target has not been resolved yet. */
  onSceneDrawn?(): void;

  /** In place of `renderer.clear`, with BUFFER's bits. To go on with it, call the hooks' `stockClear`. */
  onClear?(buffers: number): void;
  /** The framebuffer to draw into when three.js binds this one. */
  framebufferFor?(framebuffer: WebGLFramebuffer | null): WebGLFramebuffer | null;
  /** In place of three.js's copying from the bound framebuffer, which `copy` does. */
  onCopy?(copy: () => void): void;
}

type ThreeState = WebGLRenderer['state'];
type AnyHook = Pick<Hook<object, never>, 'insert' | 'insertBeneath' | 'remove'>;

/** How far three.js has come in one render. */
class RenderProgress {
  /** Its render list, from when it takes one until the listener has had it. */
  list: WebGLRenderList | null = null;
  step: 'culling' | 'sorted' | 'drawing' | 'drawn' = 'culling';
  readonly call = emptyDrawCall();

  constructor(readonly scene: Object3D | null) {}
}

/**
 * The one layer between us and the inside of a WebGLRenderer, for the library and the doctor alike. It replaces
 * some of the renderer's methods, and reports their calls to a listener. Several can be in at once: each then takes
 * those that were inserted before it for three.js's own.
 *
 * A hook that someone has wrapped cannot be taken out, so each passes its call on while the hooks are not `isIn`.
 */
export class RendererHooks {
  /** How many calls of `stockRender` are under way. A mirror's is the second. */
  nesting = 0;

  private isIn = false;
  private watchesClears = false;
  private progress = new RenderProgress(null);
  private readonly gl: WebGL2RenderingContext;
  /** `renderer.render` as it was when this was made. That is before any `install`, whose hook would lead back here. */
  private readonly originalRender: WebGLRenderer['render'];
  private readonly onRenderer: ReturnType<RendererHooks['hookRenderer']>;
  private onParts: ReturnType<RendererHooks['hookParts']>;

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly listener: RenderListener,
  ) {
    this.gl = renderer.getContext() as WebGL2RenderingContext;
    this.originalRender = renderer.render;
    this.onRenderer = this.hookRenderer();
    this.onParts = this.hookParts();
  }

  insert(): void {
    // three.js makes its parts anew when a lost context returns.
    if (this.onParts.state !== this.renderer.state) this.onParts = this.hookParts();
    for (const hook of this.onRenderer.wanted) hook.insert();
    for (const hook of this.onParts.wanted) hook.insert();
    this.isIn = true;
  }

  /** Inserts the hooks for as long as the renderer lives, through any loss of its context. That may be in the middle of a render. */
  insertForGood({ isBeneathOthers = false } = {}): void {
    if (isBeneathOthers)
      for (const hook of [...this.onRenderer.wanted, ...this.onParts.wanted]) hook.insertBeneath();
    this.insert();
    this.renderer.domElement.addEventListener('webglcontextrestored', () => this.insert());
  }

  remove(): void {
    const { wanted, clear } = this.onRenderer;
    this.isIn = false;
    for (const hook of wanted) if (hook !== clear || !this.watchesClears) hook.remove();
    for (const hook of this.onParts.wanted) hook.remove();
  }

  /** Whether `remove` leaves the hook on `renderer.clear` in, so that the listener hears of clears between renders. */
  watchClears(isWatching: boolean): void {
    this.watchesClears = isWatching;
    if (!isWatching && !this.isIn) this.onRenderer.clear.remove();
  }

  /** three.js's own `render`. Returns the name of a step that it took without passing the hooks, if there was one. */
  stockRender(scene: Object3D, camera: Camera): string | null {
    const { renderer, progress: outer } = this;
    const progress = (this.progress = new RenderProgress(scene));
    const rendersBefore = renderer.info.render.frame;
    this.nesting++;
    try {
      this.originalRender.call(renderer, scene, camera);
    } finally {
      this.nesting--;
      this.progress = outer;
    }
    // It returns at once if its context is lost, or the camera is none.
    if (renderer.info.render.frame === rendersBefore) return null;
    if (progress.step === 'culling') return 'the calls of renderLists.get and shadowMap.render in a render';
    return progress.step === 'drawing' ? 'the call of state.setPolygonOffset after a scene' : null;
  }

  /** three.js's own `renderBufferDirect`. */
  stockDraw({ camera, scene, geometry, object, group }: DrawCall, material: Material): void {
    this.onRenderer.draw.original.call(this.renderer, camera, scene, geometry, material, object, group);
  }

  /** three.js's own `clear`. */
  stockClear(buffers: number): void {
    const has = (bit: number) => (buffers & bit) !== 0;
    const { original } = this.onRenderer.clear;
    original.call(this.renderer, has(BUFFER.colour), has(BUFFER.depth), has(BUFFER.stencil));
  }

  /** With the canvas bound. three.js chooses its draw buffer once, which must not happen while our framebuffer stands in. */
  chooseCanvasDrawBuffer(): void {
    this.renderer.state.drawBuffers(null, null);
  }

  /**
   * Binds this very framebuffer through three.js's state cache, whatever `framebufferFor` would say. The GlState
   * records that as the host's binding and not as an override, so `GlState.restore` leaves it bound.
   */
  bindAsHost(framebuffer: WebGLFramebuffer | null): void {
    const { gl, onParts } = this;
    // three.js skips the call if its record, which may be out of date, says that it is bound already.
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    onParts.bindFramebuffer.original.call(onParts.state, gl.FRAMEBUFFER, framebuffer);
  }

  /** The hooks on the renderer itself. */
  private hookRenderer() {
    const { renderer, listener } = this;

    const render: Hook<WebGLRenderer, 'render'> = new Hook(
      renderer,
      'render',
      (scene: Object3D, camera: Camera) => {
        if (this.isIn) listener.onRender?.(scene, camera);
        else render.original.call(renderer, scene, camera);
      },
    );

    const draw: Hook<WebGLRenderer, 'renderBufferDirect'> = new Hook(
      renderer,
      'renderBufferDirect',
      (camera, scene, geometry, material, object, group) => {
        if (!this.isIn) return draw.original.call(renderer, camera, scene, geometry, material, object, group);
        const { progress } = this;
        const { call } = progress;
        if (progress.step === 'sorted') progress.step = 'drawing';
        call.camera = camera;
        call.scene = scene;
        call.geometry = geometry;
        call.material = material;
        call.object = object;
        call.group = group;
        listener.onDraw?.(call);
      },
    );

    const clear = new Hook(renderer, 'clear', (colour = true, depth = true, stencil = true) => {
      const buffers =
        (colour ? BUFFER.colour : 0) | (depth ? BUFFER.depth : 0) | (stencil ? BUFFER.stencil : 0);
      if (this.isIn || this.watchesClears) listener.onClear?.(buffers);
      else this.stockClear(buffers);
    });

    const copy: Hook<WebGLRenderer, 'copyFramebufferToTexture'> = new Hook(
      renderer,
      'copyFramebufferToTexture',
      (...args) => {
        const stockCopy = () => copy.original.apply(renderer, args);
        if (this.isIn) listener.onCopy?.(stockCopy);
        else stockCopy();
      },
    );

    return {
      draw,
      clear,
      wanted: this.wantedOf({ onRender: [render], onDraw: [draw], onClear: [clear], onCopy: [copy] }),
    };
  }

  /** The hooks on the renderer's parts: its state, its render lists and its shadow maps. */
  private hookParts() {
    const { renderer, gl, listener } = this;
    const { state, shadowMap, renderLists } = renderer;

    const renderList: Hook<typeof renderLists, 'get'> = new Hook(renderLists, 'get', (...args) => {
      const list: WebGLRenderList = renderList.original.apply(renderLists, args);
      if (this.progress.step === 'culling') this.progress.list = list;
      return list;
    });

    // three.js calls this in every render, with or without shadows, between sorting the scene and drawing it.
    const shadows: Hook<typeof shadowMap, 'render'> = new Hook(shadowMap, 'render', (...args) => {
      const { progress } = this;
      if (this.isIn) listener.onBeforeShadows?.(args[0]);
      shadows.original.apply(shadowMap, args);
      if (!this.isIn || !progress.list || !progress.scene) return;
      if (progress.step === 'culling') progress.step = 'sorted';
      listener.onReadyToDraw?.(new RenderItems(progress.list, progress.scene));
    });

    const setMaterial: Hook<ThreeState, 'setMaterial'> = new Hook(
      state,
      'setMaterial',
      (material, frontFaceCW, clipping) => {
        setMaterial.original.call(state, sourceOf(material), frontFaceCW, clipping);
        if (this.isIn) listener.onProgramBound?.(material);
      },
    );

    // From outside its state object, three.js turns the polygon offset off only after the scene's last object.
    const sceneDrawn: Hook<ThreeState, 'setPolygonOffset'> = new Hook(
      state,
      'setPolygonOffset',
      (isOn, factor, units) => {
        if (this.isIn && !isOn) {
          if (this.progress.step !== 'culling') this.progress.step = 'drawn';
          listener.onSceneDrawn?.();
        }
        sceneDrawn.original.call(state, isOn, factor, units);
      },
    );

    const bindFramebuffer: Hook<ThreeState, 'bindFramebuffer'> = new Hook(
      state,
      'bindFramebuffer',
      (point, asked) => {
        const isForDrawing = this.isIn && point !== gl.READ_FRAMEBUFFER;
        const framebuffer = isForDrawing && listener.framebufferFor ? listener.framebufferFor(asked) : asked;
        return bindFramebuffer.original.call(state, point, framebuffer);
      },
    );

    const wanted = this.wantedOf({
      onBeforeShadows: [shadows],
      onReadyToDraw: [renderList, shadows],
      onProgramBound: [setMaterial],
      onSceneDrawn: [sceneDrawn],
      framebufferFor: [bindFramebuffer],
    });
    return { state, bindFramebuffer, wanted };
  }

  /** Of the hooks that each of a listener's methods needs, those that our listener does. */
  private wantedOf(hooks: { [Step in keyof RenderListener]: AnyHook[] }): AnyHook[] {
    return Object.entries(hooks).flatMap(([step, needed]) => (step in this.listener ? needed : []));
  }
}
