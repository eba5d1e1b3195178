import common from '../../../shaders/library/common.glsl?raw';
import loadColour from '../../../shaders/library/passes/loadColour.frag.glsl?raw';
import loadDepth from '../../../shaders/library/passes/loadDepth.frag.glsl?raw';
import stockDepth from '../../../shaders/library/passes/stockDepth.glsl?raw';
import store from '../../../shaders/library/passes/store.frag.glsl?raw';
import { SPACINGS, type DepthFormat } from '../precision/formats.js';
import { FARTHEST } from '../precision/Piecewise.js';
import type { Encoding } from '../Encoding.js';
import { Projection } from '../Projection.js';
import type { ProgramUniforms } from '../shaders/ProgramUniforms.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';
import { viewDistanceGLSL } from '../viewDistance.js';
import type { Destination } from './Destination.js';
import type { FullScreenPasses, Pass, Size } from './FullScreenPasses.js';
import { STENCIL_PASSES } from './stencil.js';

/** Stock depth is rounded differently from ours. Stored this many steps too far, it lets a later pass draw a surface over itself. */
const REDRAW_STEPS = 3;
/** A reversed float buffer steps by a share of its value. This allows for the rounding of a conversion too. */
const FLOAT_STEP_SHARE = 2 ** -22;

/** Where loaded depth comes from. */
export type DepthSource =
  /** One stock depth everywhere. */
  | { readonly kind: 'clearValue'; readonly value: number }
  /** A copy of the destination's depth buffer. */
  | { readonly kind: 'destination'; readonly texture: WebGLTexture }
  /** What was last stored, since the destination has no depth buffer. */
  | { readonly kind: 'stored' };

/** The depth that the strategy's buffer held when it was last stored, which is finer than what the destination got. */
export interface StoredDepth {
  readonly texture: WebGLTexture;
  /** What it is good for in the new encoding: the buffer as it stands, its values, its distances, or only its stock depth. */
  readonly reuse: 'intact' | 'value' | 'distance' | 'stock';
}

/* loadDepth.frag.glsl gets these as macros, such as SOURCE_CLEARVALUE and REUSE_DISTANCE. */
const SOURCES: readonly DepthSource['kind'][] = ['clearValue', 'destination', 'stored'];
const REUSES: readonly StoredDepth['reuse'][] = ['stock', 'distance', 'value', 'intact'];
const macrosFor = (prefix: string, names: readonly string[]) =>
  names.map((name, i) => `#define ${prefix}_${name.toUpperCase()} ${i}\n`).join('');
const MODE_MACROS = macrosFor('SOURCE', SOURCES) + macrosFor('REUSE', REUSES);

const LOAD_COLOUR: Pass = { name: 'load colour', parts: [loadColour] };

const loadDepthPass = (perPixel: ShaderPatch | null): Pass => ({
  name: `load ${perPixel?.key ?? 'stock'} depth`,
  parts: [
    MODE_MACROS,
    viewDistanceGLSL,
    stockDepth,
    common,
    perPixel?.glsl ?? '#define INTO_STOCK_DEPTH',
    loadDepth,
  ],
});

const storePass = (hasColour: boolean, hasDepth: boolean): Pass => ({
  name: `store${hasColour ? ' colour' : ''}${hasDepth ? ' depth' : ''}`,
  parts: [
    hasColour ? '#define COLOUR' : '',
    hasDepth ? '#define DEPTH' : '',
    viewDistanceGLSL,
    stockDepth,
    store,
  ],
});

/** Every pass that a frame for this destination may need. */
export const passesFor = (
  { sharesColour, depth, samples, hasStencil }: Destination,
  perPixel: ShaderPatch | null,
) => [
  storePass(!sharesColour, depth !== null),
  loadDepthPass(perPixel),
  ...(samples > 0 && !sharesColour ? [LOAD_COLOUR] : []),
  ...(hasStencil ? STENCIL_PASSES : []),
];

/** The passes that convert between one framebuffer and its destination, which has stock depth. Each draws into what is bound. */
export class Converter {
  /* How depth was last stored. A load repeats that conversion, to see which pixels have changed since. */
  private readonly projection = new Projection();
  private readonly viewport = new Float32Array(4);
  private destinationFormat: DepthFormat | null = null;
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
    this.projection.copy(projection);
    this.viewport.set(this.passes.state.viewport.host);
    this.destinationFormat = depth;
    // Effects read a depth texture as distances, and would see the margin as an error.
    this.leavesMargin = !target?.depthTexture;
  }

  /** Writes colours, and depths as stock depth; either may be left out. Depth that is still as it was `loaded` is written back exactly. */
  store(colours: WebGLTexture | null, depths: WebGLTexture | null, loaded: WebGLTexture | null): void {
    const { passes } = this;
    const uniforms = passes.use(storePass(colours !== null, depths !== null));
    if (colours) passes.bindTexture('colours', colours);
    if (depths) {
      this.setStockDepthUniforms(uniforms, depths);
      passes.bindTexture('destinationDepths', loaded);
      passes.gl.uniform1i(uniforms.location('wasLoaded'), loaded ? 1 : 0);
    }
    passes.draw(this.size, { writesColour: colours !== null, writesDepth: depths !== null });
  }

  /** For a multisampled buffer. `resolved` is what its samples come to, if they are worth keeping. */
  loadColour(loaded: WebGLTexture, resolved: WebGLTexture | null): void {
    const { passes } = this;
    passes.gl.uniform1i(passes.use(LOAD_COLOUR).location('hasSamples'), resolved ? 1 : 0);
    passes.bindTexture('destinationColours', loaded);
    passes.bindTexture('colours', resolved);
    passes.draw(this.size, { writesColour: true });
  }

  /** Fills the depth buffer in the encoding `into`. */
  loadDepth(into: Encoding, source: DepthSource, stored: StoredDepth | null): void {
    const { passes } = this;
    const { gl } = passes;
    const uniforms = passes.use(loadDepthPass(into.perPixel));
    uniforms.setEncoding(into, false, false);
    if (uniforms.hasKnots) passes.knots.bind(into.curve);
    this.setStockDepthUniforms(uniforms, stored?.texture ?? null);
    this.setStockCurve(uniforms, 'loadedCurve', into.projection);
    passes.bindTexture('destinationDepths', source.kind === 'destination' ? source.texture : null);
    gl.uniform1i(uniforms.location('source'), SOURCES.indexOf(source.kind));
    gl.uniform1f(uniforms.location('clearValue'), source.kind === 'clearValue' ? source.value : 1);
    gl.uniform1i(uniforms.location('reuse'), REUSES.indexOf(stored?.reuse ?? 'stock'));
    passes.draw(this.size, { writesDepth: true });
  }

  /** Those of viewDistance.glsl, then those of stockDepth.glsl. */
  private setStockDepthUniforms(uniforms: ProgramUniforms, depths: WebGLTexture | null): void {
    const { passes, encoding, projection, leavesMargin, destinationFormat } = this;
    const { gl } = passes;
    const { curve } = encoding;
    gl.uniform4fv(uniforms.location('pdDecode'), encoding.parameters);
    gl.uniform4fv(uniforms.location('pdSlices'), curve.knots, 0, curve.uploadLength);
    gl.uniform1i(uniforms.location('pdSliceCount'), curve.segments);
    gl.uniform1f(uniforms.location('pdBackground'), encoding.background);

    passes.bindTexture('strategyDepths', depths);
    this.setStockCurve(uniforms, 'storedCurve', projection);
    gl.uniform1i(uniforms.location('isStockAlready'), encoding.perPixel ? 0 : 1);
    gl.uniform1f(uniforms.location('stockSky'), projection.sky);
    gl.uniform4fv(uniforms.location('viewport'), this.viewport);
    // Near 1, where distant stock depth lies unless it is reversed, a float steps as 24 bits do.
    const step = destinationFormat === 'd16' ? SPACINGS.d16 : 2 ** -24;
    const stepsByShare = destinationFormat === 'd32f' && projection.isReversed;
    gl.uniform2f(
      uniforms.location('stockStep'),
      stepsByShare ? 1 / FARTHEST : step,
      stepsByShare ? FLOAT_STEP_SHARE : 0,
    );
    gl.uniform1f(uniforms.location('stockMarginSteps'), leavesMargin ? REDRAW_STEPS : 0);
    gl.uniform1f(uniforms.location('strategyMargin'), leavesMargin ? SPACINGS[this.format] : 0);
  }

  private setStockCurve(uniforms: ProgramUniforms, name: string, projection: Projection): void {
    const { gl } = this.passes;
    gl.uniform1i(uniforms.location(`${name}.isOrthographic`), projection.kind === 'orthographic' ? 1 : 0);
    gl.uniform2f(uniforms.location(`${name}.tilt`), projection.tiltX, projection.tiltY);
    for (const term of ['slope', 'offset', 'windowEnd', 'windowSpan', 'log2Top'] as const)
      gl.uniform1f(uniforms.location(`${name}.${term}`), projection[term]);
  }
}
