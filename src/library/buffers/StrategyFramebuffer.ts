import {
  DepthFormat as DepthOnlyFormat,
  DepthStencilFormat,
  DepthTexture,
  FloatType,
  UnsignedInt248Type,
  UnsignedIntType,
  UnsignedShortType,
  type WebGLRenderer,
} from 'three';
import type { DepthFormat } from '../precision/formats.js';
import { Encoding } from '../Encoding.js';
import { lendTexture } from '../three/renderTargets.js';
import { Attachments, depthStorage, shareColour, type Copy } from './Attachments.js';
import { BUFFER } from './bufferBits.js';
import { Converter, type DepthSource, type StoredDepth } from './Converter.js';
import type { Destination } from './Destination.js';
import { DestinationReader } from './DestinationReader.js';
import type { FullScreenPasses } from './FullScreenPasses.js';
import { ALL_STENCIL_BITS, StencilCopier } from './stencil.js';

const DEPTH_TYPES = { d16: UnsignedShortType, d24: UnsignedIntType, d32f: FloatType } as const;

/** What three.js is shown of our depth texture. */
function createDepthTexture({ width, height, hasStencil }: Destination, format: DepthFormat): DepthTexture {
  const texture = new DepthTexture(width, height);
  texture.type = hasStencil && format !== 'd32f' ? UnsignedInt248Type : DEPTH_TYPES[format];
  texture.format = hasStencil ? DepthStencilFormat : DepthOnlyFormat;
  return texture;
}

/**
 *     empty ─load→ drawing ─store→ stored, or stored with samples ─load→ drawing …
 *       ↑             │                      │
 *       └───abandon───┴─────forgetStored─────┘
 */
type Contents =
  /** Nothing that it holds belongs to the destination's picture. */
  | 'empty'
  /** A frame is drawing into it. */
  | 'drawing'
  /** Its depth texture holds the depth that it last stored, which may still be in the destination's picture. */
  | 'stored'
  /** The same, and its multisampled buffers still hold that picture's samples. */
  | 'stored with samples';

/** How frames have used it so far, which decides whether their samples are worth keeping. */
type Use =
  /** No frame has been stored. The first cannot know whether another will draw over it. */
  | 'unknown'
  /** Every frame has begun by clearing, so what is stored is finished with. */
  | 'cleared'
  /** Some frame has drawn over what an earlier one left. */
  | 'built on';

/**
 * The framebuffer that a frame draws into in place of its destination's, with depth in the strategy's format.
 * As in a render pass, `load` first brings in what the destination holds, and `store` then leaves the
 * destination as stock three.js would have. Anyone may have drawn there in between, so nothing is taken on trust.
 */
export class StrategyFramebuffer {
  /** The GL framebuffer to draw into. */
  readonly handle: WebGLFramebuffer;
  readonly depthTexture: DepthTexture;
  /** What the depth buffer's values mean. */
  readonly encoding = new Encoding();
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly hasStencil: boolean;
  /** True if the destination has no depth buffer of its own. */
  readonly isOnlyDepth: boolean;

  private readonly attachments: Attachments;
  private readonly converter: Converter;
  private readonly reader: DestinationReader;
  private readonly colourStorage: number;
  private readonly hostFramebuffer: WebGLFramebuffer | null;
  /** Null if it draws straight into the destination's colour images. */
  private readonly colours: WebGLTexture | null;
  /** A texture, because Firefox quietly gives a 16-bit renderbuffer 24 bits. */
  private readonly depths: WebGLTexture;
  /** The framebuffer of those two textures. Without multisampling it is `handle`. */
  private readonly resolved: WebGLFramebuffer;
  private readonly depthSamples: WebGLRenderbuffer | null = null;
  /* Made when first needed. */
  private ownDepthCopy?: Copy;
  private loadedColours?: Copy;
  private ownStencil?: StencilCopier;
  private loadedStencil?: StencilCopier;

  private state: Contents = 'empty';
  private use: Use = 'unknown';
  /** Its colours outlast a clear of depth, so that the frusta of an app's own join without a seam. */
  private storedColour: 'none' | 'resolved' | 'with samples' = 'none';
  /** The destination's depth as this frame found it, unless that has been cleared. */
  private loadedDepths: WebGLTexture | null = null;
  /** Whether this frame makes use of the stencil, and the bits that may be set there. Each costs two passes to copy. */
  private usesStencil = false;
  private stencilBits = 0;
  /** The image of the destination that it was last used for. */
  private attachedTo: { framebuffer: WebGLFramebuffer | null; face: number; level: number } | null = null;

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly passes: FullScreenPasses,
    destination: Destination,
    private readonly format: DepthFormat,
  ) {
    const { samples, hasStencil, colourStorage, sharesColour } = destination;
    this.width = destination.width;
    this.height = destination.height;
    this.samples = samples;
    this.hasStencil = hasStencil;
    this.isOnlyDepth = destination.depth === null;
    this.colourStorage = colourStorage;
    this.hostFramebuffer = destination.hostFramebuffer;
    const attachments = (this.attachments = new Attachments(passes, this));
    this.converter = new Converter(passes, this, format, this.encoding);
    this.reader = new DestinationReader(passes, attachments);

    const storage = depthStorage(passes.gl, format, hasStencil);
    this.depths = attachments.texture(storage);
    this.depthTexture = createDepthTexture(destination, format);
    lendTexture(renderer, this.depthTexture, this.depths);
    this.colours = sharesColour ? null : attachments.texture(colourStorage);
    this.handle = this.resolved = attachments.framebuffer(this.colours, this.depths, hasStencil);
    if (samples > 0) {
      const colourSamples = sharesColour ? null : attachments.renderbuffer(colourStorage, samples);
      this.depthSamples = attachments.renderbuffer(storage, samples);
      this.handle = attachments.framebuffer(colourSamples, this.depthSamples, hasStencil);
    }
    passes.state.restore();
  }

  /** Whether the depth that it last stored may still be in the destination's picture. */
  get isStored(): boolean {
    return this.state === 'stored' || this.state === 'stored with samples';
  }

  fits({ width, height, samples, hasStencil, colourStorage, hostFramebuffer }: Destination): boolean {
    return (
      width === this.width &&
      height === this.height &&
      samples === this.samples &&
      hasStencil === this.hasStencil &&
      colourStorage === this.colourStorage &&
      hostFramebuffer === this.hostFramebuffer
    );
  }

  /**
   * Brings in what the destination holds, with depth in `encoding`, but for the buffers that are `aboutToBeCleared`.
   * `stencilBits` are those that the frame may set, or null if it makes no use of the stencil. The destination's
   * framebuffer must be bound. Returns false if the browser would not let it be read.
   */
  load(
    destination: Destination,
    encoding: Encoding,
    aboutToBeCleared: number,
    stencilBits: number | null,
  ): boolean {
    const { state: glState } = this.passes;
    const [from] = glState.drawFramebuffer.host;
    this.attachTo(destination, from);
    if (!this.isStored) this.converter.setDestination(destination, encoding.projection);
    glState.enabled.SCISSOR_TEST.override(false);

    this.usesStencil = stencilBits !== null && this.hasStencil;
    const loadsColour = !(aboutToBeCleared & BUFFER.colour);
    const loadsDepth = !(aboutToBeCleared & BUFFER.depth);
    const loadsStencil = !(aboutToBeCleared & BUFFER.stencil) && this.usesStencil;
    if ((loadsColour && this.storedColour !== 'none') || (loadsDepth && this.isStored)) {
      this.use = 'built on';
      // A scissor may have kept part of the samples from being resolved.
      if (this.state === 'stored with samples' || this.storedColour === 'with samples') this.resolve();
    }

    if (loadsColour && this.colours) this.loadColour(destination, from, this.colours);
    const readsDepth = (loadsDepth && !this.isOnlyDepth) || loadsStencil;
    const copy = readsDepth ? this.reader.readDepth(destination, from, loadsStencil) : null;
    if (aboutToBeCleared & BUFFER.stencil) this.stencilBits = 0;
    if (loadsStencil && copy) this.loadStencil(copy);
    this.stencilBits |= stencilBits ?? 0;
    this.loadedDepths = loadsDepth && !this.isOnlyDepth ? copy : null;
    if (loadsDepth) this.loadDepth(encoding);

    glState.restore();
    this.encoding.copy(encoding);
    this.state = 'drawing';
    return !readsDepth || copy !== null;
  }

  /** `value` is in stock depth. */
  clearDepth(value: number): void {
    const { encoding } = this;
    const stock = Math.min(Math.max(value, 0), 1);
    this.loadedDepths = null;
    this.passes.state.bindFramebuffer(this.handle);
    if (stock === encoding.projection.sky) this.fillDepth(encoding.background);
    else this.converter.loadDepth(encoding, { kind: 'clearValue', value: stock }, null);
    this.passes.state.restore();
  }

  /** Makes the colours drawn so far readable, which a multisampled framebuffer's are not, until the GlState is restored. */
  bindForReading(): void {
    if (this.samples === 0 || !this.colours) return;
    this.passes.blit(this.handle, this.resolved, this, BUFFER.colour);
    this.passes.state.readFramebuffer.override(this.resolved);
  }

  /** A copy of the depth drawn so far, which a shader may read while more is drawn. */
  snapshotDepth(): WebGLTexture {
    if (this.samples > 0) this.passes.blit(this.handle, this.resolved, this, BUFFER.depth);
    const texture = this.samples > 0 ? this.depths : this.copyOwnDepth();
    this.passes.state.restore();
    return texture;
  }

  /** Ends a frame. The destination's framebuffer must be bound, and gets the depth that stock three.js would have left. */
  store(destination: Destination): void {
    const { passes, colours, converter } = this;
    const { gl, state: glState } = passes;
    const [to] = glState.drawFramebuffer.host;
    // Outside a scissor lies an earlier frame.
    const isFinished = this.use === 'cleared' && !glState.enabled.SCISSOR_TEST.host[0];
    if (this.samples > 0) this.resolve();
    if (this.usesStencil) this.storeStencil(to);
    if (isFinished) this.discardSamples();

    converter.setDestination(destination, this.encoding.projection);
    glState.bindFramebuffer(to);
    if (colours || !this.isOnlyDepth)
      converter.store(colours, this.isOnlyDepth ? null : this.depths, this.loadedDepths);
    if (isFinished && colours) passes.invalidate(this.resolved, [gl.COLOR_ATTACHMENT0]);
    glState.restore();

    this.state = this.samples > 0 && !isFinished ? 'stored with samples' : 'stored';
    this.storedColour = this.state === 'stored' ? 'resolved' : 'with samples';
    if (this.use === 'unknown') this.use = 'cleared';
  }

  /** Ends a frame whose depth nobody wants. The caller restores the GlState. */
  abandon(): void {
    this.discardSamples();
    this.state = 'empty';
    this.storedColour = 'none';
  }

  /** Some buffers that it stored are no longer in the destination: they have been cleared, or stored into by another. */
  forgetStored(buffers = BUFFER.colour | BUFFER.depth): void {
    if (buffers & BUFFER.colour) this.storedColour = 'none';
    if (buffers & BUFFER.depth && this.isStored) this.state = 'empty';
  }

  dispose(): void {
    this.attachments.dispose();
    lendTexture(this.renderer, this.depthTexture, undefined);
  }

  /** One render target has several images: the faces of a cube, the layers of an array, mipmap levels. */
  private attachTo({ target, face, level }: Destination, framebuffer: WebGLFramebuffer | null): void {
    const { attachedTo: last } = this;
    if (last?.framebuffer === framebuffer && last.face === face && last.level === level) return;
    if (target && !this.colours) shareColour(this.passes, this.handle, target, face, level);
    this.attachedTo = { framebuffer, face, level };
    this.forgetStored();
  }

  private discardSamples(): void {
    if (this.samples === 0) return;
    const { gl } = this.passes;
    const depth = this.hasStencil ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT;
    this.passes.invalidate(this.handle, this.colours ? [gl.COLOR_ATTACHMENT0, depth] : [depth]);
  }

  private resolve(): void {
    this.passes.blit(this.handle, this.resolved, this, BUFFER.depth | (this.colours ? BUFFER.colour : 0));
  }

  private loadColour(destination: Destination, from: WebGLFramebuffer | null, colours: WebGLTexture): void {
    if (this.samples === 0)
      return this.reader.readColour(destination, from, { framebuffer: this.resolved, texture: colours });
    this.loadedColours ??= this.attachments.colourCopy(this.colourStorage);
    this.reader.readColour(destination, from, this.loadedColours);
    this.passes.state.bindFramebuffer(this.handle);
    this.converter.loadColour(
      this.loadedColours.texture,
      this.storedColour === 'with samples' ? colours : null,
    );
  }

  private loadStencil(copy: WebGLTexture): void {
    this.stencilBits = ALL_STENCIL_BITS;
    this.loadedStencil ??= new StencilCopier(this.passes, this, this.attachments, copy, 0);
    this.loadedStencil.copyTo(this.handle, this.stencilBits);
  }

  private storeStencil(to: WebGLFramebuffer | null): void {
    const stencil = this.depthSamples ?? this.depths;
    this.ownStencil ??= new StencilCopier(this.passes, this, this.attachments, stencil, this.samples);
    this.ownStencil.copyTo(to, this.stencilBits);
  }

  private loadDepth(encoding: Encoding): void {
    const { loadedDepths, isStored } = this;
    const isWhole = this.state === (this.samples > 0 ? 'stored with samples' : 'stored');
    const isIntact = isWhole && encoding.equals(this.encoding);
    if (!loadedDepths && isIntact) return;
    const stored = isStored ? this.storedDepthFor(encoding, isIntact) : null;
    const source: DepthSource = loadedDepths
      ? { kind: 'destination', texture: loadedDepths }
      : { kind: 'stored' };
    this.passes.state.bindFramebuffer(this.handle);
    if (loadedDepths || stored) this.converter.loadDepth(encoding, source, stored);
    else this.fillDepth(encoding.background);
  }

  private storedDepthFor(encoding: Encoding, isIntact: boolean): StoredDepth {
    // A texture cannot be read while it is drawn into. With multisampling, `depths` is not drawn into.
    const texture = this.samples > 0 ? this.depths : this.copyOwnDepth();
    if (isIntact) return { texture, reuse: 'intact' };
    if (encoding.equals(this.encoding)) return { texture, reuse: 'value' };
    const knowsDistance =
      this.encoding.perPixel !== null && encoding.projection.matches(this.encoding.projection);
    return { texture, reuse: knowsDistance ? 'distance' : 'stock' };
  }

  private fillDepth(depth: number): void {
    const { gl, state } = this.passes;
    state.depthMask.override(true);
    gl.clearBufferfv(gl.DEPTH, 0, [depth]);
  }

  private copyOwnDepth(): WebGLTexture {
    const { passes, format, hasStencil } = this;
    this.ownDepthCopy ??= this.attachments.depthCopy(depthStorage(passes.gl, format, hasStencil), hasStencil);
    passes.blit(this.handle, this.ownDepthCopy.framebuffer, this, BUFFER.depth);
    return this.ownDepthCopy.texture;
  }
}
