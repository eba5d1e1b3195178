import { Texture, WebGLRenderer } from 'three';
import { newCanvas } from '../compare/newCanvas.js';
import { InputError } from '../../common/InputError.js';
import {
  DepthRenderer,
  STRATEGIES,
  parseSpec,
  Probe,
  type DepthFormat,
  type FormatFinding,
} from '../../library/lean.js';
import { isAboutCoplanar } from '../../library/tools.js';
import { driverNameOf } from '../../common/driverName.js';
import { anisotropyOn } from './anisotropy.js';
import type { Size } from './SceneLayout.js';
import { shaderFault } from './shaderFault.js';
import type { PaneDescription } from './FrameDescription.js';

export interface DeviceReport {
  readonly renderer: string;
  readonly clipControl: boolean;
  /** The formats that this driver stores as others. It is there once they have been probed. */
  readonly storedAs?: Partial<Record<DepthFormat, DepthFormat>>;
}

const NO_WEBGL2 =
  'planet-depth needs WebGL2, and this browser did not provide it. Turn on hardware acceleration in the ' +
  'browser’s settings, or use a current Chrome, Edge, Firefox or Safari.';
/** Enough for 8K. Browsers refuse canvases much larger than this. */
const LONGEST_SIDE = 8192;

/** The one WebGL context, and what is known of its device. */
export class Gpu {
  readonly renderer: WebGLRenderer;
  readonly depth: DepthRenderer;
  readonly device: DeviceReport;
  private readonly pixel = new Uint8Array(4);
  private readonly brokenPrograms = new WeakSet<WebGLProgram>();
  private formats?: FormatFinding[];

  constructor(
    readonly canvas: HTMLCanvasElement,
    onFault: (message: string) => void,
  ) {
    // The magnifier and the save button read the canvas long after it was drawn.
    const context = canvas.getContext('webgl2', {
      antialias: false,
      depth: false,
      preserveDrawingBuffer: true,
      powerPreference: 'high-performance',
    });
    if (!context) throw new Error(NO_WEBGL2);
    this.renderer = new WebGLRenderer({ canvas, context });
    const clearToBlack = () => this.renderer.setClearColor(0x000000, 1);
    clearToBlack();
    canvas.addEventListener('webglcontextrestored', clearToBlack);
    this.renderer.debug.onShaderError = (gl, program, ...shaders) => {
      this.brokenPrograms.add(program);
      onFault(shaderFault(gl, program, ...shaders));
    };
    // Coplanar warnings are dropped, since the referee measures the errors that they warn of.
    const onWarning = (warning: string) => void (isAboutCoplanar(warning) || onFault(warning));
    this.depth = new DepthRenderer(this.renderer, {
      strategies: STRATEGIES,
      strategy: 'reversed-float',
      onWarning,
    });
    this.device = { renderer: driverNameOf(context), ...this.depth.device };
    Texture.DEFAULT_ANISOTROPY = anisotropyOn(this.device.renderer, navigator.platform);
  }

  /** The longest side that this device can draw. */
  get maxSide(): number {
    return Math.min(this.renderer.capabilities.maxTextureSize, LONGEST_SIDE);
  }

  get isLost(): boolean {
    return this.renderer.getContext().isContextLost();
  }

  /** The picture then lacks something, and no figure would hold for it. A program goes when its material does. */
  get hasBrokenShader(): boolean {
    const programs = this.renderer.info.programs ?? [];
    return programs.some(({ program }) => this.brokenPrograms.has(program as WebGLProgram));
  }

  /** Throws an InputError if this device cannot draw so large a picture. */
  checkSize({ width, height }: Size): void {
    if (Math.max(width, height) > this.maxSide)
      throw new InputError(`This device draws at most ${this.maxSide} pixels to a side.`);
  }

  /** Throws an InputError if this device cannot run a spec. */
  checkSpec(text: string): void {
    this.pathOf(text);
  }

  /** How a spec runs here. Throws an InputError if it cannot. */
  pathOf(text: string): string {
    const spec = parseSpec(text);
    return spec.strategy.technique(spec, this.device).path;
  }

  /** Finds out which formats the driver really stores, for the depth steps that we show. It takes a moment, so it is left until one is shown. */
  probeFormats(): FormatFinding[] {
    if (this.formats) return this.formats;
    this.formats = this.withProbe((probe) => probe.formats());
    for (const { format, storedAs } of this.formats)
      if (storedAs && storedAs !== format) this.depth.storedAs[format] = storedAs;
    return this.formats;
  }

  withProbe<T>(task: (probe: Probe) => T): T {
    const probe = new Probe(this.renderer);
    try {
      return task(probe);
    } finally {
      probe.dispose();
    }
  }

  /** Such as `d24 is stored as d32f`, if the probe has found that of a spec's format; else empty. */
  formatSubstitutionOf(spec: string): string {
    const { format } = parseSpec(spec);
    const stored = this.depth.storedAs[format];
    return stored ? `${format} is stored as ${stored}` : '';
  }

  setSize({ width, height }: Size): void {
    if (this.canvas.width !== width || this.canvas.height !== height)
      this.renderer.setSize(width, height, false);
  }

  /** Has `depth` draw as a pane asks. */
  configure({ strategy, coplanar, samples }: PaneDescription): void {
    const { depth } = this;
    depth.setStrategy(strategy);
    // Until the rule has loaded the picture is not final: see `LiveScene.isSettled`.
    depth.coplanar = depth.coplanarRule ? coplanar : 'off';
    depth.samples = samples;
  }

  /** Returns once all that has been drawn is done. */
  finish(): void {
    const gl = this.renderer.getContext();
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, this.pixel);
  }

  /** A copy of the canvas. Reading the pixels is much quicker than drawImage on a software rasteriser. */
  snapshot(): CanvasRenderingContext2D {
    const gl = this.renderer.getContext();
    const { width, height } = this.canvas;
    const row = 4 * width;
    const [read, image] = [new Uint8Array(row * height), new ImageData(width, height)];
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, read);
    for (let y = 0; y < height; y++)
      image.data.set(read.subarray(y * row, (y + 1) * row), (height - 1 - y) * row);
    const copy = newCanvas(width, height);
    copy.putImageData(image, 0, 0);
    return copy;
  }
}
