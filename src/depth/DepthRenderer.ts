import { REVISION, type Camera, type DepthTexture, type Object3D, type WebGLRenderer } from 'three';
import { SPACINGS, storageOf, type DepthFormat } from '../precision/formats.js';
import { InputError } from '../precision/InputError.js';
import { PrecisionModel } from '../precision/PrecisionModel.js';
import type { Surface } from './buffers/Surface.js';
import { Encoding } from './Encoding.js';
import type { Client } from './Frame.js';
import { Hook } from './Hook.js';
import { Interceptor } from './Interceptor.js';
import { formatSpec, parseSpec } from './spec.js';
import type { Device, Spec, Technique } from './Strategy.js';
import { unknownThree } from './Warnings.js';

export interface DepthRendererOptions {
  /** A spec, `name[:format][:key=value]...`. Default: `reversed-float`. */
  readonly strategy?: string;
  /** MSAA samples. Default: as many as the canvas or render target being drawn to. */
  readonly samples?: number;
  /** Give spot and point shadow maps a logarithmic depth, whatever the strategy. Default: false. */
  readonly shadows?: boolean;
  /** Receives each warning once. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

interface Choice {
  readonly spec: Spec;
  readonly text: string;
  readonly technique: Technique;
}

const MAX_REMEMBERED_SPECS = 32;
const OLDEST_THREE = 168;

/** For each renderer, those that are installed on it. The last one draws. */
const installations = new WeakMap<
  WebGLRenderer,
  { users: DepthRenderer[]; hook: Hook<WebGLRenderer, 'render'> }
>();

/** Draws three.js scenes under a depth strategy, through a plain WebGLRenderer. */
export class DepthRenderer {
  /** MSAA samples, or undefined to follow the destination. */
  samples: number | undefined;
  shadows: boolean;
  readonly device: Device;
  /** The formats that this driver stores as others, from `Probe.formats`. `stepAt` and `viewStep` go by these. */
  storedAs: Partial<Record<DepthFormat, DepthFormat>> = {};
  /** The uniforms that `viewDistanceGLSL` reads. They follow the last frame drawn. */
  readonly uniforms: Readonly<Record<string, { value: unknown }>>;

  private choice!: Choice;
  private readonly choices = new Map<string, Choice>();
  private readonly interceptor: Interceptor;
  private readonly client: { -readonly [K in keyof Client]: Client[K] };
  /** What the last frame left. */
  private readonly encoding = new Encoding();
  private drawnSpec!: Spec;
  private surface: Surface | null = null;
  private disposed = false;

  constructor(
    readonly renderer: WebGLRenderer,
    options: DepthRendererOptions = {},
  ) {
    if (!renderer?.state?.buffers) throw new InputError('DepthRenderer needs a three.js WebGLRenderer.');
    if (parseInt(REVISION) < OLDEST_THREE) throw unknownThree();
    if (renderer.capabilities.logarithmicDepthBuffer || renderer.capabilities.reversedDepthBuffer) {
      throw new InputError(
        'Create the WebGLRenderer without logarithmicDepthBuffer and reversedDepthBuffer.',
      );
    }
    this.device = { clipControl: renderer.extensions.has('EXT_clip_control') };
    this.setStrategy(options.strategy ?? 'reversed-float');
    this.samples = options.samples;
    this.shadows = options.shadows ?? false;
    this.uniforms = {
      pdDecode: { value: this.encoding.family },
      pdSlices: { value: this.encoding.curve.knots },
      pdSliceCount: { value: 1 },
      pdSpacing: { value: 0 },
      pdBackground: { value: 1 },
    };
    const { onWarning = (message) => console.warn(`planet-depth: ${message}`) } = options;
    const said = new Set<string>();
    this.client = {
      ...this.choice,
      samples: this.samples,
      shadows: false,
      warn: (message) => void (said.has(message) || (said.add(message), onWarning(message))),
      drawn: (surface, spec) => this.keep(surface, spec),
    };
    this.interceptor = Interceptor.acquire(renderer);
  }

  /** The one through which `renderer.render` goes, if any. */
  static installedOn(renderer: WebGLRenderer): DepthRenderer | undefined {
    return installations.get(renderer)?.users.at(-1);
  }

  /** The current spec, in its shortest form. */
  get strategy(): string {
    return this.choice.text;
  }

  /** How the strategy runs on this device: for `reversed-float`, `clip-control` or `frag-depth`. */
  get path(): string {
    return this.choice.technique.path;
  }

  /** The depth buffer of the last frame, in the strategy's own encoding: see `viewDistanceGLSL`. */
  get depthTexture(): DepthTexture | null {
    return this.surface?.depthTexture ?? null;
  }

  /** Throws an InputError, and keeps the current strategy, if the spec is bad or the device cannot run it. */
  setStrategy(text: string): void {
    let choice = this.choices.get(text);
    if (!choice) {
      const spec = parseSpec(text);
      choice = { spec, text: formatSpec(spec), technique: spec.strategy.technique(spec, this.device) };
      if (this.choices.size >= MAX_REMEMBERED_SPECS) this.choices.clear();
      this.choices.set(text, choice);
    }
    this.choice = choice;
  }

  /** In place of `renderer.render`, with the same meaning. It may be called from inside another frame. */
  render(scene: Object3D, camera: Camera): void {
    this.checkAlive();
    this.draw(scene, camera, true);
  }

  /** From now until `dispose`, every `renderer.render` goes through the strategy, whoever calls it. */
  install(): this {
    const { renderer } = this;
    this.checkAlive();
    const installation = installations.get(renderer) ?? {
      users: [] as DepthRenderer[],
      hook: new Hook(renderer, 'render', (scene: Object3D, camera: Camera): void => {
        const depth = DepthRenderer.installedOn(renderer);
        if (depth) depth.draw(scene, camera, false);
        else installations.get(renderer)?.hook.stock.call(renderer, scene, camera);
      }),
    };
    installations.set(renderer, installation);
    installation.users.push(this);
    installation.hook.insert();
    return this;
  }

  /** The predicted step in metres at a view distance, for the last perspective frame; null where none is left. */
  stepAt(distance: number): number | null {
    const { encoding, drawnSpec: spec } = this;
    const { lens, far } = encoding;
    if (!this.surface || !lens.isPerspective) return null;
    const range = { near: lens.near, far };
    // Piecewise curves are known exactly from their knots, to the last slice.
    const curve =
      encoding.curve.segments > 1 || spec.strategy.curveAround
        ? encoding.curve.toCurve(range)
        : spec.strategy.curve(spec, range);
    return new PrecisionModel(curve, storageOf(this.storedFormat)).step(distance);
  }

  /** Frees what this object made. The renderer, cameras and materials are as they were. */
  dispose(): void {
    const installation = installations.get(this.renderer);
    if (installation) {
      installation.users = installation.users.filter((user) => user !== this);
      if (installation.users.length === 0) installation.hook.remove();
    }
    if (!this.disposed) this.interceptor.release();
    this.surface = null;
    this.disposed = true;
  }

  private checkAlive(): void {
    if (this.disposed) throw new Error('This DepthRenderer has been disposed.');
  }

  private get storedFormat(): DepthFormat {
    const { format } = this.encoding;
    const asked = format === 'd16' && this.surface?.hasStencil ? 'd24' : format;
    return this.storedAs[asked] ?? asked;
  }

  private draw(scene: Object3D, camera: Camera, isAsked: boolean): void {
    const { client, choice, renderer } = this;
    if (renderer.getContext().isContextLost()) return;
    const { width, height } = renderer.getRenderTarget() ?? renderer.domElement;
    if (width === 0 || height === 0) return;
    client.spec = choice.spec;
    client.technique = choice.technique;
    client.samples = this.samples;
    client.shadows = this.shadows;
    this.interceptor.render(client, scene, camera, isAsked);
  }

  private keep(surface: Surface, spec: Spec): void {
    const { encoding, uniforms } = this;
    this.surface = surface;
    this.drawnSpec = spec;
    encoding.copy(surface.encoding);
    uniforms.pdSliceCount.value = encoding.curve.segments;
    uniforms.pdSpacing.value = SPACINGS[this.storedFormat];
    uniforms.pdBackground.value = encoding.background;
  }
}
