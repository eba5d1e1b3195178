import type { Draw, DrawList } from '../draws/Draw.js';
import type { DrawContext } from '../draws/DrawContext.js';
import { setDrawState } from '../draws/setDrawState.js';
import { setDrawUniforms } from '../draws/setDrawUniforms.js';
import type { RendererResources } from '../frame/RendererResources.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';
import type { DerivedMaterial } from './DerivedMaterials.js';
import type { DrawCall } from './DrawCall.js';
import { unknownInternal } from './version.js';

/**
 * Submits the draws of one frame. For each record:
 *
 * 1. `submit` has three.js draw the object with a derived material, whose shaders have the record's patch.
 * 2. three.js binds that material's program and sets its state, and the hooks then call `onProgramBound`.
 * 3. That adds the record's GL state and uniforms, and returns to three.js, which makes the GL draw call.
 */
export class DrawExecutor {
  /** Whether the strategy has had any surface drawn with gl_FragDepth. */
  hasWrittenFragDepth = false;

  /* What `submit` leaves for `onProgramBound`. While `draw` is null, three.js's draws are none of ours. */
  private draw: Readonly<Draw> | null = null;
  private call!: DrawCall;
  private derived!: DerivedMaterial;
  /** Whether three.js has called back for that draw. */
  private isBound = false;

  constructor(
    private readonly resources: RendererResources,
    private readonly context: DrawContext,
  ) {}

  submit(call: DrawCall, draws: DrawList): void {
    const { materials, hooks, state, renderer } = this.resources;
    const { technique, shadowEdit } = this.context;
    if (this.resources.isOverLimit(call.material)) return;
    for (let i = 0; i < draws.length; i++) {
      const draw = draws.at(i);
      const derived = materials.get(call.material, draw.patch, technique.perPixel, shadowEdit);
      if (draw.isRepeat && derived.appliedPatch !== draw.patch) continue;
      derived.prepareFor(call);
      this.draw = draw;
      this.call = call;
      this.derived = derived;
      this.isBound = false;
      try {
        hooks.stockDraw(call, derived.material);
      } finally {
        this.draw = null;
      }
      if (!this.isBound) throw unknownInternal('the call of state.setMaterial before a draw', renderer);
      // A callback may use the texture unit that the surfaces' depths are on.
      if (draw.surfaces) state.restore();
    }
  }

  onProgramBound(): void {
    const { draw, call, derived, resources, context } = this;
    const { state } = resources;
    if (!draw) return state.restore();
    this.isBound = true;
    const patch = derived.appliedPatch as ShaderPatch;
    const uniforms = resources.uniformsOf(
      state.program.host[0] as WebGLProgram,
      call.material,
      context.settings,
    );
    derived.recordLights();
    if (uniforms.heldFor !== context) {
      uniforms.heldFor = context;
      uniforms.setEncoding(context.encoding, context.technique.clipControl === true, context.isMultisampled);
    }
    if (uniforms.hasKnots) resources.passes.knots.bind(context.encoding.curve, context);
    setDrawState(state, draw, patch, call.material, context);
    setDrawUniforms(uniforms, draw, patch, call, context, state);
    if (draw.patch.stage === 'fragment' && !draw.surfaces) this.hasWrittenFragDepth = true;
  }
}
