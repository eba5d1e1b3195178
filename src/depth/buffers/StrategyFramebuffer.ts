import {
  DepthFormat as DepthOnlyFormat,
  DepthStencilFormat,
  DepthTexture,
  FloatType,
  UnsignedInt248Type,
  UnsignedIntType,
  UnsignedShortType,
} from 'three';
import type { DepthFormat } from '../../precision/formats.js';
import { Encoding } from '../Encoding.js';
import type { Projection } from '../Projection.js';
import { glTextureOf } from '../three/renderTargets.js';
import { Attachments, depthStorage, shareColour, type DepthCopy } from './Attachments.js';
import { BUFFER } from './bufferBits.js';
import { DepthConverter, type DepthSource, type StoredDepth } from './DepthConverter.js';
import type { Destination } from './Destination.js';
import { DestinationReader } from './DestinationReader.js';
import type { FullScreenPasses } from './FullScreenPasses.js';
import { ALL_STENCIL_BITS, copyStencil } from './stencil.js';
import { SyncState } from './SyncState.js';

const DEPTH_TYPES = { d16: UnsignedShortType, d24: UnsignedIntType, d32f: FloatType } as const;

/** A texture, because Firefox quietly gives a 16-bit renderbuffer 24 bits. */
function createDepthTexture({ width, height, hasStencil }: Destination, format: DepthFormat): DepthTexture {
  const texture = new DepthTexture(width, height);
  texture.type = hasStencil && format !== 'd32f' ? UnsignedInt248Type : DEPTH_TYPES[format];
  texture.format = hasStencil ? DepthStencilFormat : DepthOnlyFormat;
  texture.needsUpdate = true;
  return texture;
}

/**
 * The framebuffer that a frame draws into in place of its destination's, with depth in the strategy's format.
 * As in a render pass, `load` first brings in what the destination holds, and `store` then leaves the
 * destination as stock three.js would have.
 */
export class StrategyFramebuffer {
  /** The GL framebuffer to draw into. */
  readonly handle: WebGLFramebuffer;
  readonly depthTexture: DepthTexture;
  /** What the depth buffer's values mean. */
  readonly encoding = new Encoding();
  readonly sync = new SyncState();
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly hasStencil: boolean;
  /** The stencil bits that may be set. Each costs two passes to copy. */
  stencilBits = 0;

  private readonly attachments: Attachments;
  private readonly converter: DepthConverter;
  private readonly reader: DestinationReader;
  /** Null if it draws straight into the destination's colour images. */
  private readonly colours: WebGLTexture | null;
  private readonly depths: WebGLTexture;
  /** The framebuffer of those two textures. Without multisampling it is `handle`. */
  private readonly resolved: WebGLFramebuffer;
  private ownCopy?: DepthCopy;
  private hasStored = false;
  /** The image of the destination that it was last used for. */
  private attachedTo: { framebuffer: WebGLFramebuffer | null; face: number; level: number } | null = null;

  constructor(
    private readonly passes: FullScreenPasses,
    destination: Destination,
    private readonly format: DepthFormat,
  ) {
    const { gl, renderer } = passes;
    const { samples, hasStencil } = destination;
    this.width = destination.width;
    this.height = destination.height;
    this.samples = samples;
    this.hasStencil = hasStencil;
    const attachments = (this.attachments = new Attachments(passes, this));
    this.converter = new DepthConverter(passes, this, format, this.encoding);
    this.reader = new DestinationReader(passes, attachments);

    const colourStorage = destination.sharesColour ? null : destination.colourStorage(gl);
    this.depthTexture = createDepthTexture(destination, format);
    this.depths = glTextureOf(renderer, this.depthTexture);
    this.colours = colourStorage === null ? null : attachments.texture(colourStorage);
    this.handle = this.resolved = attachments.framebuffer(this.colours, this.depths, hasStencil);
    if (samples === 0) return;
    const colourSamples = colourStorage === null ? null : attachments.renderbuffer(colourStorage, samples);
    const depthSamples = attachments.renderbuffer(depthStorage(gl, format, hasStencil), samples);
    this.handle = attachments.framebuffer(colourSamples, depthSamples, hasStencil);
  }

  fits({ width, height, samples, hasStencil }: Destination): boolean {
    return (
      width === this.width &&
      height === this.height &&
      samples === this.samples &&
      hasStencil === this.hasStencil
    );
  }

  /**
   * Makes `buffers` hold what the destination's do, with depth in `encoding`. The destination's framebuffer,
   * `from`, must be bound; afterwards this one is, unknown to three.js. Returns false if the browser would not
   * let the destination be read.
   */
  load(
    destination: Destination,
    from: WebGLFramebuffer | null,
    encoding: Encoding,
    buffers: number,
  ): boolean {
    const { passes, sync } = this;
    const { gl } = passes;
    this.attachTo(destination, from);
    if (!this.hasStored) this.converter.setDestination(destination, encoding.projection);
    const isScissored = gl.isEnabled(gl.SCISSOR_TEST);
    if (isScissored) gl.disable(gl.SCISSOR_TEST);

    const copiesColour = buffers & BUFFER.colour && sync.colour === 'stale' && this.colours;
    const copiesDepth = buffers & BUFFER.depth && sync.depth === 'stale' && destination.depth;
    const copiesStencil = buffers & BUFFER.stencil && sync.stencil === 'stale' && this.hasStencil;
    if (copiesColour) {
      passes.bindTexture('colours', this.colours);
      gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 0, 0, this.width, this.height);
    }
    const toRead = (copiesDepth ? BUFFER.depth : 0) | (copiesStencil ? BUFFER.stencil : 0);
    const copy = toRead ? this.reader.read(destination, from, toRead) : null;

    gl.bindFramebuffer(gl.FRAMEBUFFER, this.handle);
    // Nothing can be copied or blitted into a multisampled buffer, so the colours are drawn there.
    if (copiesColour && this.samples > 0) this.converter.store(this.colours, null);
    if (copiesStencil && copy) {
      this.stencilBits = ALL_STENCIL_BITS;
      copyStencil(passes, this, copy, this.stencilBits);
    }
    if (buffers & BUFFER.depth) this.loadDepth(encoding, copiesDepth && copy ? copy.depth : null);
    // Depth is about to be cleared, but a scissor would leave the rest in the old encoding.
    else if (sync.depth === 'cleared' || !encoding.equals(this.encoding)) sync.depth = 'stale';

    if (isScissored) gl.enable(gl.SCISSOR_TEST);
    sync.markCurrent(buffers);
    this.encoding.copy(encoding);
    return toRead === 0 || copy !== null;
  }

  /** With this framebuffer bound. `value` is in stock depth. */
  clearDepth(value: number): void {
    if (value >= 1) this.fillDepth(this.encoding.background);
    else this.converter.load(this.encoding, { kind: 'clearValue', value: Math.max(value, 0) }, null);
  }

  /** Makes the colours drawn so far readable, which a multisampled framebuffer's are not. */
  bindForReading(): void {
    if (this.samples === 0 || !this.colours) return;
    const { gl } = this.passes;
    this.passes.blit(this.handle, this.resolved, this, BUFFER.colour);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.resolved);
  }

  /** With the destination's framebuffer bound. It gets the depth that `projection` would have given. */
  store(destination: Destination, projection: Projection, withStencil: boolean): void {
    const { passes, colours, converter } = this;
    if (this.samples > 0)
      passes.blit(this.handle, this.resolved, this, BUFFER.depth | (colours ? BUFFER.colour : 0));
    converter.setDestination(destination, projection);
    this.hasStored = true;
    if (colours || destination.depth) converter.store(colours, destination.depth ? this.depths : null);
    if (withStencil && this.hasStencil)
      copyStencil(passes, this, this.copyOwn(BUFFER.stencil), this.stencilBits);
  }

  dispose(): void {
    this.attachments.dispose();
    this.depthTexture.dispose();
  }

  /** One render target has several images: the faces of a cube, the layers of an array, mipmap levels. */
  private attachTo({ target, face, level, depth }: Destination, framebuffer: WebGLFramebuffer | null): void {
    const { attachedTo: last } = this;
    if (last?.framebuffer === framebuffer && last.face === face && last.level === level) return;
    if (target && !this.colours) shareColour(this.passes.gl, this.handle, target, face, level);
    this.attachedTo = { framebuffer, face, level };
    this.sync.reset(depth !== null);
  }

  /** `destinationDepths` is null if the destination's depth is what was last stored there, or it has none. */
  private loadDepth(encoding: Encoding, destinationDepths: WebGLTexture | null): void {
    const isEmpty = this.sync.depth === 'cleared' || (!destinationDepths && !this.hasStored);
    if (isEmpty) return this.fillDepth(encoding.background);
    if (!destinationDepths && encoding.equals(this.encoding)) return;
    const source: DepthSource = destinationDepths
      ? { kind: 'destination', texture: destinationDepths }
      : { kind: 'stored' };
    this.converter.load(encoding, source, this.hasStored ? this.storedDepthFor(encoding) : null);
  }

  private storedDepthFor(encoding: Encoding): StoredDepth {
    // A texture cannot be read while it is drawn into. With multisampling, `depths` is not drawn into.
    const texture = this.samples > 0 ? this.depths : this.copyOwn(BUFFER.depth).depth;
    if (encoding.equals(this.encoding)) return { texture, reuse: 'value' };
    const knowsDistance =
      this.encoding.perPixel !== null && encoding.projection.matches(this.encoding.projection);
    return { texture, reuse: knowsDistance ? 'distance' : 'stock' };
  }

  private fillDepth(depth: number): void {
    const { gl, state } = this.passes;
    state.setDepthMask(true);
    gl.clearBufferfv(gl.DEPTH, 0, [depth]);
  }

  private copyOwn(buffers: number): DepthCopy {
    const { passes, format, hasStencil } = this;
    this.ownCopy ??= this.attachments.depthCopy(depthStorage(passes.gl, format, hasStencil), hasStencil);
    passes.blit(this.handle, this.ownCopy.framebuffer, this, buffers);
    return this.ownCopy;
  }
}
