import common from '../../../shaders/depth/common.glsl?raw';
import loadDepth from '../../../shaders/depth/passes/loadDepth.frag.glsl?raw';
import stockDepth from '../../../shaders/depth/passes/stockDepth.glsl?raw';
import store from '../../../shaders/depth/passes/store.frag.glsl?raw';
import { SPACINGS, type DepthFormat } from '../../precision/formats.js';
import type { Encoding } from '../Encoding.js';
import { Projection } from '../Projection.js';
import type { ProgramUniforms } from '../shaders/ProgramUniforms.js';
import { viewDistanceGLSL } from '../viewDistance.js';
import type { Destination } from './Destination.js';
import type { FullScreenPasses, Size } from './FullScreenPasses.js';

/** Stock depth is rounded differently from ours. Stored this many steps too far, it lets a later pass draw a surface over itself. */
const REDRAW_STEPS = 3;

/** Where loaded depth comes from. */
export type DepthSource =
  /** One stock depth everywhere. */
  | { readonly kind: 'clearValue'; readonly value: number }
  /** A copy of the destination's depth buffer. */
  | { readonly kind: 'destination'; readonly texture: WebGLTexture }
  /** What was last stored, since the destination has not changed or has no depth buffer. */
  | { readonly kind: 'stored' };

/** The depth that the strategy's buffer held when it was last stored, which is finer than what the destination got. */
export interface StoredDepth {
  readonly texture: WebGLTexture;
  /** What it is good for in the new encoding: its values as they are, its distances, or only its stock depth. */
  readonly reuse: 'value' | 'distance' | 'stock';
}

/* loadDepth.frag.glsl gets these as macros, such as SOURCE_CLEARVALUE and REUSE_DISTANCE. */
const SOURCES: readonly DepthSource['kind'][] = ['clearValue', 'destination', 'stored'];
const REUSES: readonly StoredDepth['reuse'][] = ['stock', 'distance', 'value'];
const macrosFor = (prefix: string, names: readonly string[]) =>
  names.map((name, i) => `#define ${prefix}_${name.toUpperCase()} ${i}\n`).join('');
const MODE_MACROS = macrosFor('SOURCE', SOURCES) + macrosFor('REUSE', REUSES);

/** The passes that convert between one framebuffer's depth and the stock depth of its destination. */
export class DepthConverter {
  /* How depth was last stored. A load repeats that conversion, to see which pixels have changed since. */
  private readonly projection = new Projection();
  private readonly viewport = new Float32Array(4);
  private destinationStep = 0;
  private leavesMargin = false;

  /** `encoding` is the framebuffer's own, and is read at each pass. */
  constructor(
    private readonly passes: FullScreenPasses,
    private readonly size: Size,
    private readonly format: DepthFormat,
    private readonly encoding: Encoding,
  ) {}

  /** Sets what stock depth means: the depth that `projection` gives in this destination, at the present viewport. */
  setDestination({ depth, target }: Destination, projection: Projection): void {
    const { gl } = this.passes;
    this.projection.copy(projection);
    this.viewport.set(gl.getParameter(gl.VIEWPORT) as Int32Array);
    // Near 1, where distant stock depth lies, a float steps as 24 bits do.
    this.destinationStep = depth === 'd16' ? SPACINGS.d16 : 2 ** -24;
    // Effects read a depth texture as distances, and would see the margin as an error.
    this.leavesMargin = !target?.depthTexture;
  }

  /** Writes colours, and depths as stock depth, into the bound framebuffer. Either may be left out. */
  store(colours: WebGLTexture | null, depths: WebGLTexture | null): void {
    const { passes } = this;
    const uniforms = passes.useProgram(
      `store${colours ? ' colour' : ''}${depths ? ' depth' : ''}`,
      colours ? '#define COLOUR' : '',
      depths ? '#define DEPTH' : '',
      viewDistanceGLSL,
      stockDepth,
      store,
    );
    if (colours) passes.bindTexture('colours', colours);
    if (depths) this.setStockDepthUniforms(uniforms, depths);
    passes.draw(this.size, { writesColour: colours !== null, writesDepth: depths !== null });
  }

  /** Fills the bound framebuffer's depth in the encoding `into`. */
  load(into: Encoding, source: DepthSource, stored: StoredDepth | null): void {
    const { passes } = this;
    const { gl } = passes;
    const uniforms = passes.useProgram(
      `load ${into.perPixel?.key ?? 'stock'} depth`,
      MODE_MACROS,
      viewDistanceGLSL,
      stockDepth,
      common,
      into.perPixel?.glsl ?? '#define INTO_STOCK_DEPTH',
      loadDepth,
    );
    uniforms.setEncoding(into, false);
    this.setStockDepthUniforms(uniforms, stored?.texture ?? null);
    passes.bindTexture('destinationDepths', source.kind === 'destination' ? source.texture : null);
    gl.uniform1i(uniforms.location('source'), SOURCES.indexOf(source.kind));
    gl.uniform1f(uniforms.location('clearValue'), source.kind === 'clearValue' ? source.value : 1);
    gl.uniform1i(uniforms.location('reuse'), REUSES.indexOf(stored?.reuse ?? 'stock'));
    passes.draw(this.size, { writesDepth: true });
  }

  /** Those of viewDistance.glsl, then those of stockDepth.glsl. */
  private setStockDepthUniforms(uniforms: ProgramUniforms, depths: WebGLTexture | null): void {
    const { passes, encoding, projection, leavesMargin } = this;
    const { gl } = passes;
    const { curve } = encoding;
    gl.uniform4fv(uniforms.location('pdDecode'), encoding.parameters);
    gl.uniform4fv(uniforms.location('pdSlices'), curve.knots, 0, curve.uploadLength);
    gl.uniform1i(uniforms.location('pdSliceCount'), curve.segments);
    gl.uniform1f(uniforms.location('pdBackground'), encoding.background);

    passes.bindTexture('strategyDepths', depths);
    gl.uniform1i(uniforms.location('isStockAlready'), encoding.perPixel ? 0 : 1);
    gl.uniform2f(uniforms.location('stockTilt'), projection.tiltX, projection.tiltY);
    gl.uniform1f(uniforms.location('stockSlope'), projection.slope);
    gl.uniform1f(uniforms.location('stockOffset'), projection.offset);
    gl.uniform4fv(uniforms.location('viewport'), this.viewport);
    gl.uniform1f(uniforms.location('stockStep'), this.destinationStep);
    gl.uniform1f(uniforms.location('stockMargin'), leavesMargin ? REDRAW_STEPS * this.destinationStep : 0);
    gl.uniform1f(uniforms.location('strategyMargin'), leavesMargin ? SPACINGS[this.format] : 0);
  }
}
