import type { Camera, Light, Object3D, WebGLRenderer, WebGLRenderList } from 'three';
import { BUFFER } from '../buffers/bufferBits.js';
import { sourceOf } from './forwardTo.js';
import { Hook } from './Hook.js';
import { unknownThree } from './version.js';

/** The steps of one `WebGLRenderer.render`, in the order in which they come, and then those that can come at any time. */
export interface RenderListener {
  /** The scene has been culled and sorted. The shadow maps of these lights are drawn next. */
  onBeforeShadows(lights: Light[]): void;
  /** Nothing has been cleared or drawn in the destination yet. */
  onAfterShadows(list: WebGLRenderList): void;
  /** In place of drawing one object, into a shadow map or for the camera. */
  onDraw: WebGLRenderer['renderBufferDirect'];
  /** An object's program is bound and its material's state is set. The GL draw call comes next. */
  onProgramBound(): void;
  /** The last object has been drawn. A multisampled target has not been resolved yet. */
  onSceneDrawn(): void;

  /** In place of a `render` called from inside this one, as by a mirror. */
  onNestedRender(scene: Object3D, camera: Camera): void;
  /** In place of `renderer.clear`. While `watchesClears` is set, also between renders. */
  onClear(buffers: number): void;
  /** The framebuffer to draw into when three.js binds this one. */
  framebufferFor(framebuffer: WebGLFramebuffer | null): WebGLFramebuffer | null;
  /** In place of three.js's copying from the bound framebuffer, which `copy` does. */
  onCopy(copy: () => void): void;
}

type State = WebGLRenderer['state'];

/** Replaces some of a WebGLRenderer's methods for the length of a render, and reports their calls to a listener. */
export class RendererHooks {
  /** Whether the hook on `renderer.clear` stays in between renders. */
  watchesClears = false;

  private readonly gl: WebGL2RenderingContext;
  private readonly originalRender: WebGLRenderer['render'];
  private hooks: ReturnType<RendererHooks['createHooks']>;
  /** three.js makes its state and its other parts anew when a lost context returns. */
  private hookedState: State;
  private nesting = 0;
  /** Of the innermost render: its render list, once three.js has taken one, and whether the listener has had it. */
  private current = { list: null as WebGLRenderList | null, isReported: false };

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly listener: RenderListener,
  ) {
    this.gl = renderer.getContext() as WebGL2RenderingContext;
    this.originalRender = renderer.render;
    this.hookedState = renderer.state;
    this.hooks = this.createHooks();
  }

  /** Runs three.js's own render with the hooks in, and then `finish`, even after an exception. */
  render(scene: Object3D, camera: Camera, finish: () => void): void {
    const { renderer, current: outer } = this;
    const target = renderer.getRenderTarget();
    const face = renderer.getActiveCubeFace();
    const level = renderer.getActiveMipmapLevel();
    const rendersBefore = renderer.info.render.frame;
    this.current = { list: null, isReported: false };
    try {
      if (this.nesting++ === 0) this.insertAll();
      this.originalRender.call(renderer, scene, camera);
      // A three.js that draws without passing our hooks would give stock depth in silence.
      if (renderer.info.render.frame !== rendersBefore && !this.current.isReported)
        throw unknownThree(renderer);
    } catch (error) {
      // A callback that threw may have left its own target bound.
      renderer.setRenderTarget(target, face, level);
      throw error;
    } finally {
      try {
        finish();
      } finally {
        this.current = outer;
        if (--this.nesting === 0) this.removeAll();
      }
    }
  }

  /** three.js's own `renderBufferDirect`. */
  readonly draw: WebGLRenderer['renderBufferDirect'] = (camera, scene, geometry, material, object, group) =>
    this.hooks.draw.original.call(this.renderer, camera, scene, geometry, material, object, group);

  /** three.js's own `clear`. */
  clear(buffers: number): void {
    const has = (bit: number) => (buffers & bit) !== 0;
    this.hooks.clear.original.call(this.renderer, has(BUFFER.colour), has(BUFFER.depth), has(BUFFER.stencil));
  }

  /** With the canvas bound. three.js chooses its draw buffer once, which must not happen while our framebuffer stands in. */
  chooseCanvasDrawBuffer(): void {
    this.renderer.state.drawBuffers(null, null);
  }

  /** Binds this very framebuffer, whatever `framebufferFor` would say, and records that in three.js's state. */
  bindFramebuffer(framebuffer: WebGLFramebuffer | null): void {
    const { gl, renderer, hooks } = this;
    // three.js skips the call if its record, which may be out of date, says that it is bound already.
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    hooks.bindFramebuffer.original.call(renderer.state, gl.FRAMEBUFFER, framebuffer);
  }

  stopWatchingClears(): void {
    this.watchesClears = false;
    if (this.nesting === 0) this.hooks.clear.remove();
  }

  dispose(): void {
    this.stopWatchingClears();
  }

  private insertAll(): void {
    const { renderer } = this;
    if (this.hookedState !== renderer.state) {
      this.hooks.clear.remove();
      this.hookedState = renderer.state;
      this.hooks = this.createHooks();
    }
    for (const hook of Object.values(this.hooks)) hook.insert();
  }

  private removeAll(): void {
    for (const hook of Object.values(this.hooks))
      if (hook !== this.hooks.clear || !this.watchesClears) hook.remove();
  }

  /** A hook that someone has wrapped cannot be removed, so each passes its call on when no render is under way. */
  private createHooks() {
    const { renderer, gl, listener } = this;
    const { state, shadowMap, renderLists } = renderer;
    const isRendering = () => this.nesting > 0;

    const render: Hook<WebGLRenderer, 'render'> = new Hook(
      renderer,
      'render',
      (scene: Object3D, camera: Camera) => {
        if (isRendering()) listener.onNestedRender(scene, camera);
        else render.original.call(renderer, scene, camera);
      },
    );

    const renderList: Hook<typeof renderLists, 'get'> = new Hook(renderLists, 'get', (...args) => {
      const list: WebGLRenderList = renderList.original.apply(renderLists, args);
      if (isRendering()) this.current.list ??= list;
      return list;
    });

    // three.js calls this in every render, with or without shadows, between sorting the scene and drawing it.
    const shadows: Hook<typeof shadowMap, 'render'> = new Hook(shadowMap, 'render', (...args) => {
      const { current } = this;
      if (isRendering()) listener.onBeforeShadows(args[0]);
      shadows.original.apply(shadowMap, args);
      if (!isRendering() || !current.list) return;
      current.isReported = true;
      listener.onAfterShadows(current.list);
    });

    const draw: Hook<WebGLRenderer, 'renderBufferDirect'> = new Hook(
      renderer,
      'renderBufferDirect',
      (camera, scene, geometry, material, object, group) => {
        if (isRendering()) listener.onDraw(camera, scene, geometry, material, object, group);
        else this.draw(camera, scene, geometry, material, object, group);
      },
    );

    const setMaterial: Hook<State, 'setMaterial'> = new Hook(
      state,
      'setMaterial',
      (material, frontFaceCW, clipping) => {
        setMaterial.original.call(state, sourceOf(material), frontFaceCW, clipping);
        if (isRendering()) listener.onProgramBound();
      },
    );

    // From outside its state object, three.js turns the polygon offset off only after the scene's last object.
    const sceneDrawn: Hook<State, 'setPolygonOffset'> = new Hook(
      state,
      'setPolygonOffset',
      (isOn, factor, units) => {
        if (isRendering() && !isOn) listener.onSceneDrawn();
        sceneDrawn.original.call(state, isOn, factor, units);
      },
    );

    const clear = new Hook(renderer, 'clear', (colour = true, depth = true, stencil = true) =>
      listener.onClear(
        (colour ? BUFFER.colour : 0) | (depth ? BUFFER.depth : 0) | (stencil ? BUFFER.stencil : 0),
      ),
    );

    const bindFramebuffer: Hook<State, 'bindFramebuffer'> = new Hook(
      state,
      'bindFramebuffer',
      (point, framebuffer) => {
        const isForDrawing = isRendering() && point !== gl.READ_FRAMEBUFFER;
        const actual = isForDrawing ? listener.framebufferFor(framebuffer) : framebuffer;
        return bindFramebuffer.original.call(state, point, actual);
      },
    );

    const copy: Hook<WebGLRenderer, 'copyFramebufferToTexture'> = new Hook(
      renderer,
      'copyFramebufferToTexture',
      (...args) => {
        const stockCopy = () => copy.original.apply(renderer, args);
        if (isRendering()) listener.onCopy(stockCopy);
        else stockCopy();
      },
    );

    return {
      render,
      renderList,
      shadows,
      draw,
      setMaterial,
      sceneDrawn,
      clear,
      bindFramebuffer,
      copy,
    };
  }
}
