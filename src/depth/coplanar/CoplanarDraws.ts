import { EqualDepth, LessDepth, LessEqualDepth, type Material } from 'three';
import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import { SURFACE_UNIT, type GlState } from '../gl/GlState.js';
import type { Runs } from './Runs.js';

/**
 * - `whole`: as the material says.
 * - `depth`: only its depth, pushed back by a tolerance.
 * - `colour`: all but its depth, tested where it truly is.
 * - `line`: whole, and brought in front of the face that it lies on.
 */
export type Step = 'whole' | 'depth' | 'colour' | 'line';

export const WHOLE: readonly Step[] = ['whole'];
export const DEPTH: readonly Step[] = ['depth'];
const LINE: readonly Step[] = ['line'];
const COLOUR: readonly Step[] = ['colour'];
const DEPTH_THEN_COLOUR: readonly Step[] = ['depth', 'colour'];

/**
 * `coplanar: 'last'`, for one frame. Objects come in a stable order, and each is drawn twice: its depth, pushed
 * back, and then its colour. A surface therefore shows unless another is nearer by more than the tolerance, and
 * the last of those in one plane covers the others. That orders an object's own triangles too, and the tolerance
 * does not grow with the number of layers. Outside a run, an object's two draws come together, between its callbacks.
 */
export class CoplanarDraws {
  /** The depth of the opaque faces so far, once a line has needed it. */
  private surfaces: { framebuffer: StrategyFramebuffer; texture: WebGLTexture } | null = null;

  /** `snapping` is the spacing of the driver's grid, in pixels. */
  constructor(
    private readonly state: GlState,
    readonly snapping: number,
    readonly runs: Runs,
  ) {}

  stepsFor(material: Material, isLine: boolean): readonly Step[] {
    const { depthFunc, depthWrite, transparent } = material;
    // Its own pre-pass has been pushed back, and is no longer equal.
    if (depthFunc === EqualDepth) return COLOUR;
    if (depthFunc !== LessEqualDepth && depthFunc !== LessDepth) return WHOLE;
    if (isLine) return LINE;
    if (depthWrite && !transparent) this.surfaces = null;
    if (this.runs.isInRun) return COLOUR;
    return depthWrite ? DEPTH_THEN_COLOUR : WHOLE;
  }

  onDepthCleared(): void {
    this.surfaces = null;
  }

  /** Before the draw of a line into this framebuffer. */
  findSurfaces(framebuffer: StrategyFramebuffer): void {
    if (this.surfaces?.framebuffer !== framebuffer)
      this.surfaces = { framebuffer, texture: framebuffer.snapshotDepth() };
  }

  /** Once three.js has set the material's state. */
  setState(step: Step, { stencilWrite }: Material): void {
    const { state } = this;
    if (step === 'depth') state.colourMask.override(false, false, false, false);
    else state.colourMask.restore();
    if (step === 'depth' && stencilWrite) state.stencilMask.override(0);
    else state.stencilMask.restore();
    if (step === 'colour') state.depthMask.override(false);
    else state.depthMask.restore();
    if (step === 'line') state.bindTexture(SURFACE_UNIT, this.surfaces?.texture ?? null);
  }
}
