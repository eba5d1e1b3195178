import {
  DepthFormat as DepthOnly,
  DepthStencilFormat,
  DepthTexture,
  FloatType,
  UnsignedInt248Type,
  UnsignedIntType,
  UnsignedShortType,
} from 'three';
import { SPACINGS, type DepthFormat } from '../../precision/formats.js';
import { Encoding } from '../Encoding.js';
import { Lens } from '../Lens.js';
import { Attachments, colourStorage, depthStorage, shareColour } from './Attachments.js';
import type { Destination } from './Destination.js';
import type { Held, Passes } from './Passes.js';
import { copyStencil } from './stencil.js';

/** The three things that a framebuffer holds, as GL's clear bits. */
export const [COLOUR, DEPTH, STENCIL] = [0x4000, 0x100, 0x400];

const DEPTH_TYPES = { d16: UnsignedShortType, d24: UnsignedIntType, d32f: FloatType } as const;
/** Stock depth is rounded differently from ours. This many steps let a later pass draw a surface over itself. */
const REDRAW_STEPS = 3;
/** See takeOver.frag.glsl. */
const Source = { stocks: 2, held: 3 };

/** A depth texture that can be blitted into, with a colour texture beside it if it has a stencil. */
interface Scratch {
  readonly depth: WebGLTexture;
  readonly carrier: WebGLTexture | null;
  readonly framebuffer: WebGLFramebuffer;
}

/**
 * A framebuffer that stands in for a destination's during a frame, with a depth buffer of a strategy's format.
 * The destination stays the truth: `takeOver` brings in whatever it holds that is not known to be here,
 * and `handBack` leaves it as stock three.js would have.
 */
export class Surface {
  readonly depthTexture: DepthTexture;
  readonly framebuffer: WebGLFramebuffer;
  /** What the depth buffer's values mean. */
  readonly encoding = new Encoding();
  /** The clear bits of those parts that are known to match the destination's. */
  known = 0;
  /** Whether the destination's depth is known to be cleared, so that ours need only be. */
  isBlank = false;
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  /** The stencil bits that may be set. */
  stencilBits = 0;

  private readonly attachments: Attachments;
  private readonly colours: WebGLTexture | null;
  private readonly resolved: WebGLFramebuffer;
  private readonly held: { -readonly [K in keyof Held]: Held[K] };
  private readonly depths: WebGLTexture;
  readonly hasStencil: boolean;
  private ownCopy?: Scratch;
  /** Null once the destination's depth has proved unreadable. */
  private stockCopy?: Scratch | null;
  private shared: { theirs: WebGLFramebuffer | null; face: number; level: number } | null = null;

  constructor(
    private readonly passes: Passes,
    destination: Destination,
    private readonly format: DepthFormat,
  ) {
    const { gl, renderer } = passes;
    const { width, height, samples, hasStencil, target } = destination;
    [this.width, this.height, this.samples, this.hasStencil] = [width, height, samples, hasStencil];
    const made = (this.attachments = new Attachments(passes, this));
    // A texture, because Firefox quietly gives a 16-bit renderbuffer 24 bits.
    const texture = (this.depthTexture = new DepthTexture(width, height));
    texture.type = hasStencil && format !== 'd32f' ? UnsignedInt248Type : DEPTH_TYPES[format];
    texture.format = hasStencil ? DepthStencilFormat : DepthOnly;
    texture.needsUpdate = true;
    renderer.initTexture(texture);
    this.depths = (renderer.properties.get(texture) as { __webglTexture: WebGLTexture }).__webglTexture;
    const colour = destination.sharesColour
      ? 0
      : target
        ? colourStorage(gl, target)
        : destination.hasAlpha
          ? gl.RGBA8
          : gl.RGB8;
    this.colours = colour ? made.texture(colour) : null;
    this.resolved = made.framebuffer(this.colours, this.depths, hasStencil);
    this.framebuffer = !samples
      ? this.resolved
      : made.framebuffer(
          colour ? made.renderbuffer(colour, samples) : null,
          made.renderbuffer(depthStorage(gl, format, hasStencil), samples),
          hasStencil,
        );
    this.held = {
      texture: null,
      encoding: this.encoding,
      lens: new Lens(),
      viewport: new Float32Array(4),
      stockStep: new Float32Array(3),
    };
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
   * With the destination's framebuffer bound; leaves this one bound, behind three.js's back. `needed` are
   * the clear bits of the parts that the frame will build on. Returns false if depth could not be brought in.
   */
  takeOver(destination: Destination, encoding: Encoding, needed: number): boolean {
    const { passes } = this;
    const { gl } = passes;
    const { target, face, level, depth } = destination;
    const theirs = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    const { shared } = this;
    if (shared?.theirs !== theirs || shared.face !== face || shared.level !== level) {
      if (!this.colours && target) shareColour(gl, this.framebuffer, target, face, level);
      this.shared = { theirs, face, level };
      this.known = 0;
      this.isBlank = !depth;
    }
    if (!this.held.texture) this.aim(destination);
    const isScissored = gl.isEnabled(gl.SCISSOR_TEST);
    if (isScissored) gl.disable(gl.SCISSOR_TEST);
    const missing = needed & ~this.known;
    if (missing & COLOUR && this.colours) {
      passes.bind('colours', this.colours);
      gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 0, 0, this.width, this.height);
    }
    const wanted = missing & ((depth && !this.isBlank ? DEPTH : 0) | (this.hasStencil ? STENCIL : 0));
    const stock = wanted ? this.readStock(destination, theirs, wanted) : null;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    if (missing & COLOUR && this.colours && this.samples) passes.handBack(this, this.colours, null);
    if (stock?.carrier && wanted & STENCIL)
      copyStencil(passes, this, stock.framebuffer, stock.carrier, (this.stencilBits = 0xff));
    if (needed & DEPTH) this.takeDepth(encoding, wanted & DEPTH ? stock : null);
    // A clear within a scissor leaves the rest in the old encoding.
    else if (!encoding.equals(this.encoding)) this.known &= ~DEPTH;
    if (isScissored) gl.enable(gl.SCISSOR_TEST);
    this.known |= needed;
    this.isBlank = false;
    this.encoding.copy(encoding);
    return !wanted || stock !== null;
  }

  /** With this framebuffer bound. `value` is in stock depth. */
  clearDepth(value: number): void {
    const { gl, renderer } = this.passes;
    renderer.state.buffers.depth.setMask(true);
    if (value >= 1) gl.clearBufferfv(gl.DEPTH, 0, [this.encoding.background]);
    else
      this.passes.takeOver(this, this.encoding, { ...this.held, texture: null }, null, Math.max(value, 0), 0);
  }

  /** Makes the colours drawn so far readable, which a multisampled framebuffer's are not. */
  bindForReading(): void {
    if (!this.samples || !this.colours) return;
    const { gl } = this.passes;
    this.passes.blit(this.framebuffer, this.resolved, this, COLOUR);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.resolved);
  }

  /** With the destination's framebuffer bound. It gets the depth that `lens` would have given. */
  handBack(destination: Destination, lens: Lens, stencilChanged: boolean): void {
    const { passes, held } = this;
    const { depth } = destination;
    if (this.samples) passes.blit(this.framebuffer, this.resolved, this, DEPTH | (this.colours ? COLOUR : 0));
    Object.assign(held.lens, lens);
    this.aim(destination);
    held.texture = this.depths;
    if (this.colours || depth) passes.handBack(this, this.colours, depth ? held : null);
    if (!stencilChanged || !this.hasStencil) return;
    const { framebuffer, carrier } = this.copyOfOurs(STENCIL);
    copyStencil(passes, this, framebuffer, carrier as WebGLTexture, this.stencilBits);
  }

  dispose(): void {
    this.attachments.dispose();
    this.depthTexture.dispose();
  }

  private aim({ depth, target }: Destination): void {
    const { viewport, stockStep } = this.held;
    const { gl } = this.passes;
    // Effects read a depth texture as distances, and would see the allowance as an error.
    const isRead = Boolean(target?.depthTexture);
    viewport.set(gl.getParameter(gl.VIEWPORT) as Int32Array);
    stockStep[0] = depth === 'd16' ? SPACINGS.d16 : 2 ** -24;
    stockStep[1] = isRead ? 0 : REDRAW_STEPS;
    stockStep[2] = isRead ? 0 : SPACINGS[this.format];
  }

  private takeDepth(encoding: Encoding, stock: Scratch | null): void {
    const { passes, held } = this;
    const isSame = held.texture !== null && encoding.equals(this.encoding);
    if (this.isBlank || (!stock && !held.texture)) {
      this.encoding.background = encoding.background;
      return this.clearDepth(1);
    }
    if (isSame && !stock) return;
    const keepsDistance = this.encoding.perPixel !== null && encoding.lens.matches(this.encoding.lens);
    // A texture cannot be read while it is drawn into.
    const texture = held.texture && (this.samples ? this.depths : this.copyOfOurs(DEPTH).depth);
    const worth = !texture ? 0 : isSame ? 2 : keepsDistance ? 1 : 0;
    passes.takeOver(
      this,
      encoding,
      { ...held, texture },
      stock?.depth ?? null,
      stock ? Source.stocks : Source.held,
      worth,
    );
  }

  private scratch(storage: number, hasStencil: boolean): Scratch {
    const { attachments: made } = this;
    const depth = made.texture(storage);
    const carrier = hasStencil ? made.texture(this.passes.gl.R8) : null;
    return { depth, carrier, framebuffer: made.framebuffer(carrier, depth, hasStencil) };
  }

  private copyOfOurs(mask: number): Scratch {
    this.ownCopy ??= this.scratch(
      depthStorage(this.passes.gl, this.format, this.hasStencil),
      this.hasStencil,
    );
    this.passes.blit(this.framebuffer, this.ownCopy.framebuffer, this, mask);
    return this.ownCopy;
  }

  /** A blit needs the same format on both sides. That of the canvas is the browser's secret, so a few are tried. */
  private readStock(
    { target, depth }: Destination,
    theirs: WebGLFramebuffer | null,
    mask: number,
  ): Scratch | null {
    const { passes, hasStencil } = this;
    const { gl } = passes;
    if (this.stockCopy === undefined && target)
      this.stockCopy = this.scratch(depthStorage(gl, depth ?? 'd24', hasStencil), hasStencil);
    if (this.stockCopy !== undefined) {
      if (this.stockCopy) passes.blit(theirs, this.stockCopy.framebuffer, this, mask);
      return this.stockCopy;
    }
    gl.getError();
    for (const storage of [gl.DEPTH24_STENCIL8, gl.DEPTH_COMPONENT24, gl.DEPTH_COMPONENT16]) {
      const scratch = this.scratch(storage, storage === gl.DEPTH24_STENCIL8);
      passes.blit(theirs, scratch.framebuffer, this, mask);
      if (gl.getError() === gl.NO_ERROR) return (this.stockCopy = scratch);
    }
    return (this.stockCopy = null);
  }
}
