import { Hook } from '../three/Hook.js';
import { Setting, TwoSidedSetting } from './Setting.js';

type Gl = WebGL2RenderingContext;
type Method = (a?: unknown, b?: unknown, c?: unknown, d?: unknown, e?: unknown) => void;
type StencilParameter =
  'FUNC' | 'REF' | 'VALUE_MASK' | 'FAIL' | 'PASS_DEPTH_FAIL' | 'PASS_DEPTH_PASS' | 'WRITEMASK';
type Binding<T> = Setting<[T | null]>;

interface ClipControl {
  readonly ZERO_TO_ONE_EXT: number;
  readonly NEGATIVE_ONE_TO_ONE_EXT: number;
  readonly CLIP_ORIGIN_EXT: number;
  readonly CLIP_DEPTH_MODE_EXT: number;
}

const CAPABILITIES = [
  'BLEND',
  'CULL_FACE',
  'DEPTH_TEST',
  'POLYGON_OFFSET_FILL',
  'SAMPLE_ALPHA_TO_COVERAGE',
  'SCISSOR_TEST',
  'STENCIL_TEST',
] as const;
/** For a texture of ours in a user's shader: the last unit that every WebGL2 has. three.js counts from 0. */
export const SURFACE_UNIT = 15;
/** Those that our passes use, and that one. */
const TEXTURE_UNITS = [0, 1, 2, 3, SURFACE_UNIT];
/** The last that every WebGL2 has. three.js and others count from 0. */
export const UNIFORM_BLOCK_POINT = 23;

const records = new WeakMap<Gl, GlState>();

/**
 * A record of the GL state that we read or change, kept by watching the context's setters. The context is not ours,
 * nor only three.js's, and asking it may wait for the GPU process. Our own changes are overrides, which three.js's
 * cache never hears of, and `restore` takes them back. The one exception is the framebuffer that a frame draws
 * into, which three.js has to know of: see `RendererHooks.bindAsHost`.
 */
export class GlState {
  readonly enabled = {} as Record<(typeof CAPABILITIES)[number], Setting<[boolean]>>;
  readonly drawFramebuffer: Binding<WebGLFramebuffer>;
  readonly readFramebuffer: Binding<WebGLFramebuffer>;
  readonly renderbuffer: Binding<WebGLRenderbuffer>;
  readonly program: Binding<WebGLProgram>;
  readonly vertexArray: Binding<WebGLVertexArrayObject>;
  readonly viewport: Setting;
  readonly colourMask: Setting<boolean[]>;
  readonly depthMask: Setting<[boolean]>;
  readonly depthFunc: Setting;
  readonly depthRange: Setting;
  readonly depthClearValue: Setting;
  readonly polygonOffset: Setting;
  readonly stencilFunc: TwoSidedSetting;
  readonly stencilOp: TwoSidedSetting;
  readonly stencilMask: TwoSidedSetting;

  /** In the order of restoring: a setting comes before any other that sending it changes. */
  private readonly settings: Setting<unknown[]>[] = [];
  private readonly hooks: Hook<Record<string, Method>, string>[] = [];
  private readonly textures: Binding<WebGLTexture>[] = [];
  private readonly activeTexture: Setting;
  private readonly uniformBlock: Binding<WebGLBuffer>;
  private readonly uniformBuffer: Binding<WebGLBuffer>;
  private readonly clip: ClipControl | null;
  private readonly clipControl: Setting | null;
  private users = 0;

  /** One for each context, however many renderers share it. */
  static acquire(gl: Gl): GlState {
    const state = records.get(gl) ?? new GlState(gl);
    records.set(gl, state);
    state.users++;
    return state;
  }

  private constructor(readonly gl: Gl) {
    for (const name of CAPABILITIES) this.enabled[name] = this.capability(gl[name]);
    const byNumber = new Map(CAPABILITIES.map((name) => [gl[name] as unknown, this.enabled[name]]));
    this.watch('enable', (capability) => byNumber.get(capability)?.record(true));
    this.watch('disable', (capability) => byNumber.get(capability)?.record(false));

    this.drawFramebuffer = this.binding('bindFramebuffer', gl.DRAW_FRAMEBUFFER, gl.DRAW_FRAMEBUFFER_BINDING);
    this.readFramebuffer = this.binding('bindFramebuffer', gl.READ_FRAMEBUFFER, gl.READ_FRAMEBUFFER_BINDING);
    this.watch('bindFramebuffer', (point, framebuffer) => {
      if (point !== gl.READ_FRAMEBUFFER) this.drawFramebuffer.record(framebuffer ?? null);
      if (point !== gl.DRAW_FRAMEBUFFER) this.readFramebuffer.record(framebuffer ?? null);
    });
    this.renderbuffer = this.binding('bindRenderbuffer', gl.RENDERBUFFER, gl.RENDERBUFFER_BINDING);
    this.watch('bindRenderbuffer', (_, buffer) => this.renderbuffer.record(buffer));

    for (const unit of TEXTURE_UNITS) this.textures[unit] = this.textureUnit(unit);
    this.activeTexture = this.plain('activeTexture', gl.ACTIVE_TEXTURE);
    this.watch('bindTexture', (kind, texture) => {
      if (kind === gl.TEXTURE_2D) this.textures[this.activeTexture.host[0] - gl.TEXTURE0]?.record(texture);
    });

    this.uniformBlock = this.uniformBlockPoint();
    this.uniformBuffer = this.binding('bindBuffer', gl.UNIFORM_BUFFER, gl.UNIFORM_BUFFER_BINDING);
    this.watch(
      'bindBuffer',
      (point, buffer) => point === gl.UNIFORM_BUFFER && this.uniformBuffer.record(buffer),
    );
    for (const setter of ['bindBufferBase', 'bindBufferRange'])
      this.watch(setter, (point, index, buffer, start, size) => {
        if (point !== gl.UNIFORM_BUFFER) return;
        this.uniformBuffer.record(buffer);
        if (index === UNIFORM_BLOCK_POINT) this.uniformBlock.record(buffer, start, size);
      });

    this.program = this.plain('useProgram', gl.CURRENT_PROGRAM);
    this.vertexArray = this.plain('bindVertexArray', gl.VERTEX_ARRAY_BINDING);
    this.viewport = this.plain('viewport', gl.VIEWPORT);
    this.colourMask = this.plain('colorMask', gl.COLOR_WRITEMASK);
    this.depthMask = this.plain('depthMask', gl.DEPTH_WRITEMASK);
    this.depthFunc = this.plain('depthFunc', gl.DEPTH_FUNC);
    this.depthRange = this.plain('depthRange', gl.DEPTH_RANGE);
    this.depthClearValue = this.plain('clearDepth', gl.DEPTH_CLEAR_VALUE);
    this.polygonOffset = this.plain('polygonOffset', gl.POLYGON_OFFSET_FACTOR, gl.POLYGON_OFFSET_UNITS);
    this.stencilFunc = this.twoSided('stencilFunc', 'FUNC', 'REF', 'VALUE_MASK');
    this.stencilOp = this.twoSided('stencilOp', 'FAIL', 'PASS_DEPTH_FAIL', 'PASS_DEPTH_PASS');
    this.stencilMask = this.twoSided('stencilMask', 'WRITEMASK');
    this.clip = gl.getExtension('EXT_clip_control') as ClipControl | null;
    this.clipControl = this.clip && this.clipControlOf(this.clip);

    for (const kind of ['Framebuffer', 'Renderbuffer', 'Texture', 'Buffer', 'Program', 'VertexArray'])
      this.watch(`delete${kind}`, (object) => this.settings.forEach((setting) => setting.forget(object)));
    for (const setting of this.settings) setting.read();
    // A deleted program stays current until another is used, as one of ours may be after a `dispose`.
    const [program] = this.program.host;
    if (program && gl.getProgramParameter(program, gl.DELETE_STATUS)) this.program.forget(program);
  }

  /** A lost context comes back with other state and other extension objects, and needs a record of its own. */
  release({ isLost = false } = {}): void {
    if (--this.users > 0 && !isLost) return;
    if (records.get(this.gl) === this) records.delete(this.gl);
    for (const hook of this.hooks) hook.remove();
  }

  /** Takes back every override. */
  restore(): void {
    for (const setting of this.settings) setting.restore();
  }

  bindFramebuffer(framebuffer: WebGLFramebuffer | null): void {
    this.drawFramebuffer.override(framebuffer);
    this.readFramebuffer.override(framebuffer);
  }

  /** Also makes that unit the active one. */
  bindTexture(unit: number, texture: WebGLTexture | null): void {
    this.activeTexture.override(this.gl.TEXTURE0 + unit);
    this.textures[unit].override(texture);
  }

  /** Binds it at UNIFORM_BLOCK_POINT, and for uploads. */
  bindUniformBlock(buffer: WebGLBuffer): void {
    this.uniformBlock.override(buffer);
    this.uniformBuffer.override(buffer);
  }

  /** Whether clip z runs from 0, and not from −w. Only a device with EXT_clip_control may be asked for that. */
  setClipControl(isZeroToOne: boolean): void {
    const { clip, clipControl } = this;
    if (clip)
      clipControl?.override(
        clipControl.host[0],
        isZeroToOne ? clip.ZERO_TO_ONE_EXT : clip.NEGATIVE_ONE_TO_ONE_EXT,
      );
  }

  private add<Values extends unknown[]>(...args: ConstructorParameters<typeof Setting>): Setting<Values> {
    const setting = new Setting<Values>(...args);
    this.settings.push(setting);
    return setting;
  }

  /** A method as it is before `watch` has wrapped it. */
  private unwatched(name: string, owner: object = this.gl): Method {
    return (owner as Record<string, Method>)[name].bind(owner);
  }

  private watch(name: string, onCall: Method, owner: object = this.gl): void {
    const hook: (typeof this.hooks)[number] = new Hook(
      owner as Record<string, Method>,
      name,
      (a, b, c, d, e) => {
        onCall(a, b, c, d, e);
        hook.original.call(owner, a, b, c, d, e);
      },
    );
    hook.insert();
    this.hooks.push(hook);
  }

  private query(...names: number[]): unknown[] {
    return names.flatMap((name) => {
      const value: unknown = this.gl.getParameter(name);
      return ArrayBuffer.isView(value) ? [...(value as Float32Array)] : value;
    });
  }

  /** State whose setter takes just its values. */
  private plain<Values extends unknown[]>(setter: string, ...names: number[]): Setting<Values> {
    const setting = this.add<Values>(this.unwatched(setter), () => this.query(...names));
    this.watch(setter, (a, b, c, d) => setting.record(a, b, c, d));
    return setting;
  }

  /** Stencil state, which a second setter can set for front and back faces apart. */
  private twoSided(setter: string, ...names: StencilParameter[]): TwoSidedSetting {
    const { gl } = this;
    const send = this.unwatched(`${setter}Separate`);
    const front = this.add<number[]>(
      (a, b, c) => send(gl.FRONT, a, b, c),
      () => this.query(...names.map((name) => gl[`STENCIL_${name}`])),
    );
    const back = this.add<number[]>(
      (a, b, c) => send(gl.BACK, a, b, c),
      () => this.query(...names.map((name) => gl[`STENCIL_BACK_${name}`])),
    );
    const record: Method = (face, a, b, c) => {
      if (face !== gl.BACK) front.record(a, b, c);
      if (face !== gl.FRONT) back.record(a, b, c);
    };
    this.watch(setter, (a, b, c) => record(gl.FRONT_AND_BACK, a, b, c));
    this.watch(`${setter}Separate`, record);
    return new TwoSidedSetting(front, back);
  }

  private binding<T>(setter: string, point: number, name: number): Binding<T> {
    const bind = this.unwatched(setter);
    return this.add(
      (object) => bind(point, object),
      () => this.query(name),
    );
  }

  private capability(capability: number): Setting<[boolean]> {
    const [enable, disable] = [this.unwatched('enable'), this.unwatched('disable')];
    return this.add(
      (isOn) => (isOn ? enable : disable)(capability),
      () => [this.gl.isEnabled(capability)],
    );
  }

  private textureUnit(unit: number): Binding<WebGLTexture> {
    const { gl } = this;
    const [activate, bind] = [this.unwatched('activeTexture'), this.unwatched('bindTexture')];
    const send = (texture: WebGLTexture | null) => {
      this.activeTexture.override(gl.TEXTURE0 + unit);
      bind(gl.TEXTURE_2D, texture);
    };
    return this.add(send, () => {
      const [active] = this.query(gl.ACTIVE_TEXTURE);
      activate(gl.TEXTURE0 + unit);
      const bound = this.query(gl.TEXTURE_BINDING_2D);
      activate(active);
      return bound;
    });
  }

  /** The buffer at UNIFORM_BLOCK_POINT, and then a start and a size if only part of it is bound. */
  private uniformBlockPoint(): Binding<WebGLBuffer> {
    const { gl } = this;
    const [bindWhole, bindPart] = [this.unwatched('bindBufferBase'), this.unwatched('bindBufferRange')];
    const send = (buffer: WebGLBuffer | null, start?: number, size?: number) => {
      // GL changes the general binding too.
      this.uniformBuffer.override(buffer);
      if (buffer && size) bindPart(gl.UNIFORM_BUFFER, UNIFORM_BLOCK_POINT, buffer, start, size);
      else bindWhole(gl.UNIFORM_BUFFER, UNIFORM_BLOCK_POINT, buffer);
    };
    const names = [gl.UNIFORM_BUFFER_BINDING, gl.UNIFORM_BUFFER_START, gl.UNIFORM_BUFFER_SIZE];
    return this.add(send, () => names.map((name) => gl.getIndexedParameter(name, UNIFORM_BLOCK_POINT)));
  }

  private clipControlOf(clip: ClipControl): Setting {
    const send = this.unwatched('clipControlEXT', clip);
    const setting = this.add<number[]>(send, () =>
      this.query(clip.CLIP_ORIGIN_EXT, clip.CLIP_DEPTH_MODE_EXT),
    );
    this.watch('clipControlEXT', (origin, depth) => setting.record(origin, depth), clip);
    return setting;
  }
}
