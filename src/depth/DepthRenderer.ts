import type {
  Camera,
  Color,
  DepthTexture,
  Object3D,
  PerspectiveCamera,
  Scene,
  WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import { checkRange } from '../precision/curves.js';
import { storageOf, type DepthFormat } from '../precision/formats.js';
import { InputError } from '../precision/InputError.js';
import { PrecisionModel } from '../precision/PrecisionModel.js';
import { Copier } from './Copier.js';
import { DepthDecoder } from './DepthDecoder.js';
import { DrawInterceptor } from './DrawInterceptor.js';
import { ExtentFinder } from './ExtentFinder.js';
import { MaterialVariants } from './MaterialVariants.js';
import { OffscreenTargets } from './OffscreenTargets.js';
import { formatSpec, parseSpec } from './spec.js';
import type { Device, Frame, Spec, Technique } from './Strategy.js';
import { obstacleTo } from './obstacles.js';
import { Warnings } from './Warnings.js';

export interface DepthRendererOptions {
  /** A spec, `name[:format][:key=value]...`. Default: `reversed-float`. */
  readonly strategy?: string;
  /** MSAA samples. Default: as many as the canvas or render target being drawn to. */
  readonly samples?: number;
  /** Receives each warning once. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

interface Choice {
  readonly spec: Spec;
  readonly text: string;
  readonly technique: Technique;
}

/** See DrawInterceptor.unit. */
const UNITS: Record<DepthFormat, number> = { d16: 2 ** -18, d24: 2 ** -24, d32f: -(2 ** -23) };
const SPACINGS: Record<DepthFormat, number> = { d16: 1 / 0xffff, d24: 1 / 0xffffff, d32f: 0 };
const MAX_REMEMBERED_SPECS = 32;

/** Draws three.js scenes under a depth strategy, through a plain WebGLRenderer. */
export class DepthRenderer {
  /** MSAA samples, or undefined to follow the destination. */
  samples: number | undefined;
  readonly device: Device;
  /** The uniforms that `viewDistanceGLSL` reads. They follow the last frame drawn. */
  readonly uniforms: Readonly<Record<string, { value: unknown }>>;

  private choice!: Choice;
  private readonly choices = new Map<string, Choice>();
  private readonly stockRender: WebGLRenderer['render'];
  private readonly stockClear: WebGLRenderer['clear'];
  private readonly warnings: Warnings;
  private readonly decoder = new DepthDecoder();
  private readonly extents = new ExtentFinder();
  private readonly variants: MaterialVariants;
  private readonly interceptor: DrawInterceptor;
  private readonly targets: OffscreenTargets;
  private readonly copier: Copier;
  private readonly frame: { -readonly [K in keyof Frame]: Frame[K] };
  private scene!: Object3D;
  private camera!: PerspectiveCamera;
  private target: WebGLRenderTarget | null = null;
  /** What the last frame left in the depth buffer, until the user clears it or the task ends. */
  private depthHeldBy: Choice | null = null;
  private disposed = false;

  constructor(
    readonly renderer: WebGLRenderer,
    options: DepthRendererOptions = {},
  ) {
    if (!renderer?.state?.buffers) throw new InputError('DepthRenderer needs a three.js WebGLRenderer.');
    if (renderer.capabilities.logarithmicDepthBuffer || renderer.capabilities.reversedDepthBuffer) {
      throw new InputError(
        'Create the WebGLRenderer without logarithmicDepthBuffer and reversedDepthBuffer.',
      );
    }
    this.device = { clipControl: renderer.extensions.has('EXT_clip_control') };
    this.setStrategy(options.strategy ?? 'reversed-float');
    this.samples = options.samples;
    this.uniforms = this.decoder.uniforms;
    this.stockRender = renderer.render;
    this.stockClear = renderer.clear;
    renderer.clear = this.watchClear;
    this.warnings = new Warnings(options.onWarning);
    this.variants = new MaterialVariants(renderer, this.warnings);
    this.interceptor = new DrawInterceptor(renderer, this.stockRender, this.variants, this.extents);
    this.targets = new OffscreenTargets(renderer);
    this.copier = new Copier(renderer, this.stockRender, this.decoder);
    this.frame = {
      near: 0,
      far: 0,
      pixelAngle: 0,
      steps: 0,
      curve: new Float64Array(4),
      decoder: this.decoder,
      eachVisible: (visit) => this.extents.eachVisible(this.scene, this.camera, visit),
    };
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
    return this.target?.depthTexture ?? null;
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

  /** In place of `renderer.render`: the same destination, viewport, scissor and colours. */
  render(scene: Object3D, camera: Camera): void {
    const { renderer, choice } = this;
    if (this.disposed) throw new Error('This DepthRenderer has been disposed.');
    if (renderer.getContext().isContextLost()) return;
    const destination = renderer.getRenderTarget();
    const obstacle = obstacleTo(renderer, camera);
    if (obstacle) {
      this.warnings.once(obstacle);
      this.stockRender.call(renderer, scene, camera);
      return;
    }
    const { width, height } = destination ?? renderer.domElement;
    if (width === 0 || height === 0) return;
    this.scene = scene;
    this.camera = camera as PerspectiveCamera;
    const perspective = camera.projectionMatrix.elements[11] !== 0;
    if (perspective) checkRange(this.camera);

    const face = renderer.getActiveCubeFace();
    const level = renderer.getActiveMipmapLevel();
    const target = this.targets.get(
      destination,
      choice.spec.format,
      this.samples ?? this.targets.samplesOf(destination),
    );
    this.warnOfLimits(target);
    const clears = renderer.autoClear || ((scene as Scene).background as Color | null)?.isColor === true;
    const earlier = clears && renderer.autoClearColor ? null : this.copier.currentColours();
    const clearsDepth = clears && renderer.autoClearDepth;
    const keepsDepth = !clearsDepth && this.canKeepDepth(target);
    this.target = target;
    this.decoder.uniforms.pdSpacing.value = SPACINGS[choice.spec.format];
    try {
      renderer.setRenderTarget(target);
      if (earlier) this.copier.copy(earlier);
      if (perspective) this.drawPerspective(!clearsDepth && !keepsDepth);
      else this.drawOrthographic(!clearsDepth && !keepsDepth);
    } finally {
      renderer.setRenderTarget(destination, face, level);
    }
    // Post effects, and later passes that do not clear, expect stock depth in the destination.
    if (destination?.depthTexture || !renderer.autoClear) this.copier.copyWithDepth(target, camera);
    else this.copier.copy(target.texture);
    if (!destination && !this.depthHeldBy) queueMicrotask(this.forgetDepth);
    this.depthHeldBy = choice;
  }

  /** The predicted step in metres at a view distance, for the last perspective frame; null where none is left. */
  stepAt(distance: number): number | null {
    const { spec, technique } = this.choice;
    if (!this.target) return null;
    const curve = technique.fittedCurve
      ? technique.fittedCurve(distance)
      : spec.strategy.curve(spec, this.camera);
    return curve ? new PrecisionModel(curve, storageOf(spec.format)).step(distance) : null;
  }

  /** Frees what this object made. The renderer, cameras and materials are as they were. */
  dispose(): void {
    if (this.renderer.clear === this.watchClear) this.renderer.clear = this.stockClear;
    this.variants.dispose();
    this.targets.dispose();
    this.copier.dispose();
    this.target = null;
    this.disposed = true;
  }

  private drawPerspective(clearDepth: boolean): void {
    const { renderer, camera, frame, interceptor } = this;
    const { technique, spec } = this.choice;
    const projection = camera.projectionMatrix.elements;
    const scale = projection[10];
    const offset = projection[14];
    frame.near = camera.near;
    frame.far = camera.far;
    frame.pixelAngle = 2 / Math.abs(projection[5] * (this.target?.viewport.w ?? 1));
    frame.steps = spec.format === 'd16' ? 2 ** 16 : 2 ** 24;
    this.decoder.uniforms.pdBackground.value = technique.reversed ? 0 : 1;
    if (technique.infinite) {
      // Otherwise three.js would cull at the camera's far plane.
      projection[10] = -1;
      projection[14] = -2 * camera.near;
    }
    interceptor.attach(technique, frame, UNITS[spec.format]);
    try {
      if (clearDepth) this.clearDepth();
      this.stockRender.call(renderer, this.scene, camera);
    } finally {
      interceptor.detach();
      projection[10] = scale;
      projection[14] = offset;
    }
  }

  /** Orthographic depth is linear already, so only the strategy's format applies. */
  private drawOrthographic(clearDepth: boolean): void {
    const e = this.camera.projectionMatrix.elements;
    this.decoder.linear((e[14] + 1) / e[10], (e[14] - 1) / e[10]);
    this.decoder.uniforms.pdBackground.value = 1;
    if (clearDepth) this.clearDepth();
    this.stockRender.call(this.renderer, this.scene, this.camera);
  }

  private clearDepth(): void {
    this.renderer.state.buffers.depth.setMask(true);
    this.renderer.clear(false, true, true);
  }

  /** With autoClear off, a second pass tests against the first, unless the user cleared in between. */
  private canKeepDepth(target: WebGLRenderTarget): boolean {
    if (this.depthHeldBy !== this.choice || this.target !== target) return false;
    if (!this.choice.technique.fittedCurve) return true;
    this.warnings.once(
      `"${this.strategy}" refits depth on every render, so a pass cannot test against the one before. ` +
        'Put both in one scene, or call renderer.clearDepth() between them.',
    );
    return false;
  }

  private warnOfLimits(target: WebGLRenderTarget): void {
    const { technique, spec } = this.choice;
    if (target.samples > 0 && technique.writesFragDepth) {
      this.warnings.once(
        'gl_FragDepth gives all MSAA samples of a pixel one depth, so lines where surfaces cross stay ' +
          'jagged. "fitted" and "reversed-float:path=clip-control" smooth them.',
      );
    }
    if (target.stencilBuffer && spec.format === 'd16') {
      this.warnings.once(
        'WebGL has no d16 with a stencil buffer, so d24 is used. Turn stencil off to get d16.',
      );
    }
  }

  private readonly forgetDepth = () => {
    this.depthHeldBy = null;
  };

  private readonly watchClear: WebGLRenderer['clear'] = (color, depth, stencil) => {
    if (depth !== false) this.forgetDepth();
    this.stockClear.call(this.renderer, color, depth, stencil);
  };
}
