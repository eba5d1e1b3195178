import type { Camera, DepthTexture, Material, Object3D, Scene, WebGLRenderer } from 'three';
import { SPACINGS, storageOf, type DepthFormat } from './precision/formats.js';
import { InputError } from '../common/InputError.js';
import { Piecewise } from './precision/Piecewise.js';
import { PrecisionModel } from './precision/PrecisionModel.js';
import { parseCoplanar, type Coplanar } from './coplanar/Coplanar.js';
import { Encoding } from './Encoding.js';
import { compileAhead } from './frame/compileAhead.js';
import type { CoplanarRule } from './frame/CoplanarRule.js';
import type { FrameRequest } from './frame/Frame.js';
import { FrameStack } from './frame/FrameStack.js';
import { MainFrame, type StoredFrame } from './frame/MainFrame.js';
import { formatSpec, parseSpecAmong } from './spec.js';
import type { StrategySpec } from './strategies/index.js';
import type { Device, Spec, Strategy, Technique } from './Strategy.js';
import { announce } from './three/announce.js';
import { checkInternals } from './three/checkInternals.js';
import { sourceOf } from './three/forwardTo.js';
import { Installation } from './three/Installation.js';
import { isWebGLRenderer } from './three/version.js';
import { withMaterials } from './three/withMaterials.js';

export interface DepthRendererOptions<Text extends string = string> {
  /** A spec, `name[:format][:key=value]...`. Default: `reversed-float`. */
  readonly strategy?: StrategySpec<Text>;
  /** MSAA samples. Default: as many as the canvas or render target being drawn to. Under `install` it is for the canvas only. */
  readonly samples?: number;
  /** Give spot and point shadow maps a logarithmic depth, whatever the strategy. Default: false. */
  readonly shadows?: boolean;
  /**
   * With `last`, of surfaces in one plane the later shows, and lines show on their faces. Later means by
   * `renderOrder`, and then by place in the scene graph. Default: `off`.
   */
  readonly coplanar?: Coplanar;
  /** Receives each warning once. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** The parts that the lean DepthRenderer is handed. A bundler leaves out all others. */
export interface LeanOptions<Text extends string = string> extends DepthRendererOptions<Text> {
  /** Those that a spec may name. The first is the default. */
  readonly strategies: readonly Strategy[];
  /** `coplanar: 'last'` needs it. */
  readonly coplanarRule?: CoplanarRule;
}

interface ParsedStrategy {
  readonly spec: Spec;
  readonly text: string;
  /** Made for this device. */
  readonly technique: Technique;
  readonly device: Device;
}

const MAX_REMEMBERED_SPECS = 32;

const installations = new WeakMap<WebGLRenderer, Installation<DepthRenderer>>();

/**
 * Draws three.js scenes under a depth strategy, through a plain WebGLRenderer.
 * frame/Frame.ts follows one frame from start to end.
 */
export class DepthRenderer<Text extends string = string> {
  /** MSAA samples, or undefined to follow the destination. */
  samples: number | undefined;
  shadows: boolean;
  /** It may be set later, by an app that loads the rule on demand. */
  coplanarRule: CoplanarRule | undefined;
  /** The formats that this driver stores as others, from `Probe.formats`. `stepAt` and `viewStep` go by these. */
  storedAs: Partial<Record<DepthFormat, DepthFormat>> = {};
  /** The uniforms that `viewDistanceGLSL` reads. They follow the last frame drawn. */
  readonly uniforms: Readonly<Record<string, { value: unknown }>>;

  private readonly strategies: readonly Strategy[];
  private current!: ParsedStrategy;
  /** Until a context has answered, no spec is refused for what it may lack. */
  private lastDevice: Device = { clipControl: true };
  /** Apps that compare strategies switch several times in each frame. */
  private readonly parsed = new Map<string, ParsedStrategy>();
  private readonly frames: FrameStack;
  private readonly warn: (message: string) => void;
  private readonly mainFrame = new MainFrame();
  /** A copy of the last frame's, which `uniforms` point into. */
  private readonly encoding = new Encoding();
  private coplanarMode: Coplanar = 'off';
  private disposed = false;

  constructor(
    readonly renderer: WebGLRenderer,
    options: LeanOptions<Text>,
  ) {
    if (!isWebGLRenderer(renderer)) throw new InputError('DepthRenderer needs a three.js WebGLRenderer.');
    checkInternals(renderer);
    if (!options?.strategies?.length)
      throw new InputError(
        'The lean DepthRenderer needs its strategies, as in { strategies: [reversedFloat] }.',
      );
    this.strategies = options.strategies;
    this.coplanarRule = options.coplanarRule;
    this.setStrategy<string>(options.strategy ?? this.strategies[0].name);
    this.samples = options.samples;
    this.shadows = options.shadows ?? false;
    this.coplanar = options.coplanar ?? 'off';
    this.uniforms = {
      pdDecode: { value: this.encoding.parameters },
      pdSlices: { value: this.encoding.curve.knots },
      pdSliceCount: { value: 1 },
      pdSpacing: { value: 0 },
      pdBackground: { value: 1 },
    };
    const { onWarning = (message) => console.warn(`planet-depth: ${message}`) } = options;
    const given = new Set<string>();
    this.warn = (message) => {
      if (given.has(message)) return;
      given.add(message);
      onWarning(message);
    };
    this.frames = FrameStack.acquire(renderer);
    announce(this);
  }

  /** The one through which `renderer.render` goes, if any. */
  static installedOn(renderer: WebGLRenderer): DepthRenderer | undefined {
    return installations.get(renderer)?.current;
  }

  /** What the context can do. A lost one cannot say, and may come back with other extensions. */
  get device(): Device {
    const { renderer } = this;
    if (renderer.getContext().isContextLost()) return this.lastDevice;
    const clipControl = renderer.extensions.has('EXT_clip_control');
    if (clipControl !== this.lastDevice.clipControl) this.lastDevice = { clipControl };
    return this.lastDevice;
  }

  /** The current spec, in its shortest form. */
  get strategy(): string {
    return this.current.text;
  }

  get coplanar(): Coplanar {
    return this.coplanarMode;
  }

  /** Throws an InputError for any value but `off` and `last`, and for `last` without a `coplanarRule`. */
  set coplanar(mode: Coplanar) {
    const parsed = parseCoplanar(mode);
    if (parsed === 'last' && !this.coplanarRule)
      throw new InputError(
        "coplanar: 'last' needs the option coplanarRule. Import that from the lean entry too.",
      );
    this.coplanarMode = parsed;
  }

  /** How the strategy runs on this device: for `reversed-float`, `clip-control` or `frag-depth`. */
  get path(): string {
    return this.technique.path;
  }

  /** The depth buffer of the last frame, in the strategy's own encoding: see `viewDistanceGLSL`. */
  get depthTexture(): DepthTexture | null {
    return this.mainFrame.current?.framebuffer.depthTexture ?? null;
  }

  /** Throws an InputError, and keeps the current strategy, if the spec is bad or the device cannot run it. */
  setStrategy<Next extends string>(text: StrategySpec<Next>): void {
    const { device } = this;
    let parsed = this.parsed.get(text);
    if (parsed?.device !== device) {
      const spec = parseSpecAmong(this.strategies, text);
      parsed = { spec, text: formatSpec(spec), technique: spec.strategy.technique(spec, device), device };
      if (this.parsed.size >= MAX_REMEMBERED_SPECS) this.parsed.clear();
      this.parsed.set(text, parsed);
    }
    this.current = parsed;
  }

  /** In place of `renderer.render`, with the same meaning. It may be called from inside another frame. */
  render(scene: Object3D, camera: Camera): void {
    this.checkAlive();
    this.renderFrame(scene, camera, { isExplicit: true });
  }

  /** In place of `renderer.compile`: starts on the programs that the current strategy may need for a scene. */
  compile(scene: Object3D, camera: Camera, targetScene: Scene | null = null): Set<Material> {
    const target = targetScene ?? (scene as Scene);
    const derived = this.renderer.compile(this.standInFor(scene, camera, target), camera, target);
    return new Set([...derived].map(sourceOf));
  }

  /** In place of `renderer.compileAsync`: the same, and resolves once they are ready. */
  async compileAsync(scene: Object3D, camera: Camera, targetScene: Scene | null = null): Promise<Object3D> {
    const target = targetScene ?? (scene as Scene);
    await this.renderer.compileAsync(this.standInFor(scene, camera, target), camera, target);
    return scene;
  }

  /**
   * From now until `dispose`, the renderer's `render`, `compile` and `compileAsync` go through the strategy, whoever
   * calls them. A render that could gain nothing, such as a full-screen effect, is left to three.js.
   * Wrap `renderer.render` before the first DepthRenderer is made, or after this: a wrapper added in between is passed over.
   */
  install(): this {
    const { renderer } = this;
    this.checkAlive();
    const installation = installations.get(renderer) ?? new Installation(renderer);
    installations.set(renderer, installation);
    installation.add(this, {
      render: (scene, camera) => this.renderFrame(scene, camera, { isExplicit: false }),
      compile: (...args) => this.compile(...args),
      compileAsync: (...args) => this.compileAsync(...args),
    });
    return this;
  }

  /** The curve and the stored format of the last frame, or null unless that was a perspective one. Later frames leave it as it is. */
  lastPrecision(): PrecisionModel | null {
    const { encoding } = this;
    const lastFrame = this.mainFrame.current;
    if (!lastFrame || encoding.projection.kind !== 'perspective') return null;
    const { spec } = lastFrame;
    const range = { near: encoding.projection.near, far: encoding.far };
    // Piecewise curves are known exactly from their knots, to the last slice.
    const curve =
      encoding.curve.segments > 1 || spec.strategy.curveAround
        ? new Piecewise().copy(encoding.curve).toCurve(range)
        : spec.strategy.curve(spec, range);
    return new PrecisionModel(curve, storageOf(this.storedFormat));
  }

  /** The predicted step in metres at a view distance, for the last perspective frame; null where none is left. */
  stepAt(distance: number): number | null {
    return this.lastPrecision()?.step(distance) ?? null;
  }

  /**
   * Frees what this object made. The renderer, cameras and materials are as they were. Called from inside a frame,
   * as by an `onBeforeRender`, it lets that frame finish first.
   */
  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.frames.betweenFrames(() => {
      const installation = installations.get(this.renderer);
      installation?.remove(this);
      // If someone has wrapped its hooks they are still there, and a later DepthRenderer takes them for three.js's own.
      if (!installation?.current) installations.delete(this.renderer);
      this.frames.release();
      this.mainFrame.clear();
    });
  }

  /** The current strategy's, for the device as it is now. */
  private get technique(): Technique {
    if (this.current.device !== this.device) this.setStrategy(this.current.text);
    return this.current.technique;
  }

  private checkAlive(): void {
    if (this.disposed) throw new Error('This DepthRenderer has been disposed.');
  }

  /** The format that the last frame's depth really has. */
  private get storedFormat(): DepthFormat {
    const { format } = this.encoding;
    const requested = format === 'd16' && this.mainFrame.current?.framebuffer.hasStencil ? 'd24' : format;
    return this.storedAs[requested] ?? requested;
  }

  private renderFrame(scene: Object3D, camera: Camera, { isExplicit }: { isExplicit: boolean }): void {
    const { renderer } = this;
    if (!this.frames.resources.openContext()) return;
    const { width, height } = renderer.getRenderTarget() ?? renderer.domElement;
    if (width === 0 || height === 0) return;
    this.frames.render(scene, camera, this.settingsFor(isExplicit));
  }

  private standInFor(scene: Object3D, camera: Camera, targetScene: Scene): Object3D {
    const { resources } = this.frames;
    this.checkAlive();
    if (!resources.openContext()) return withMaterials(scene, () => [], false);
    return compileAhead(resources, this.settingsFor(true), scene, camera, targetScene);
  }

  private settingsFor(isExplicit: boolean): FrameRequest {
    const { technique, samples, shadows, warn, onStored } = this;
    const { spec } = this.current;
    const ordersCoplanar = this.coplanar === 'last';
    const coplanarRule = ordersCoplanar ? this.coplanarRule : undefined;
    return { spec, technique, samples, shadows, ordersCoplanar, coplanarRule, isExplicit, warn, onStored };
  }

  private readonly onStored = (frame: StoredFrame): void => {
    if (!this.mainFrame.offer(frame)) return;
    const { encoding, uniforms } = this;
    encoding.copy(frame.framebuffer.encoding);
    uniforms.pdSliceCount.value = encoding.curve.segments;
    uniforms.pdSpacing.value = SPACINGS[this.storedFormat];
    uniforms.pdBackground.value = encoding.background;
  };
}
