import type { Material } from 'three';
import { SURFACE_UNIT, type GlState } from '../gl/GlState.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';
import type { Draw } from './Draw.js';
import type { DrawContext } from './DrawContext.js';
import { offsetPixels, offsetSteps } from './polygonOffset.js';

const [LESS, EQUAL, LEQUAL, GREATER, GEQUAL] = [0x201, 0x202, 0x203, 0x204, 0x206];

function oppositeOf(depthFunc: number): number {
  if (depthFunc === LEQUAL) return GEQUAL;
  if (depthFunc === GEQUAL) return LEQUAL;
  if (depthFunc === LESS) return GREATER;
  return depthFunc === GREATER ? LESS : depthFunc;
}

/** Lays a draw's GL state over what three.js has set for the material. `patch` is the one that the material got. */
export function setDrawState(
  state: GlState,
  draw: Readonly<Draw>,
  patch: ShaderPatch,
  material: Material,
  { technique, encoding }: DrawContext,
): void {
  const { clipControl = false, reversed = false } = technique;
  const isHostReversed = encoding.projection.isReversed;
  let depthFunc = state.depthFunc.host[0];
  if (draw.relaxesEqual && depthFunc === EQUAL) depthFunc = isHostReversed ? GEQUAL : LEQUAL;
  state.depthFunc.override(reversed === isHostReversed ? depthFunc : oppositeOf(depthFunc));
  state.setClipControl(clipControl);
  setMasks(state, draw, material);
  if (draw.surfaces) state.bindTexture(SURFACE_UNIT, draw.surfaces.depths);

  // gl_FragDepth takes no notice of a polygon offset, so a fragment patch gets that as uniforms.
  const isPerVertex = patch.stage === 'vertex';
  const isOffset = material.polygonOffset || draw.depthBias.steps !== 0;
  state.enabled.POLYGON_OFFSET_FILL.override(isOffset && isPerVertex);
  if (isOffset)
    state.polygonOffset.override(
      offsetPixels(draw, material, technique),
      offsetSteps(draw, material, technique, 1),
    );
  if (isPerVertex) state.depthRange.override(draw.depthRange.start, draw.depthRange.end);
  else state.depthRange.override(0, 1);
}

function setMasks(state: GlState, { writes }: Readonly<Draw>, material: Material): void {
  if (writes === 'depth') state.colourMask.override(false, false, false, false);
  else state.colourMask.restore();
  if (writes === 'depth' && material.stencilWrite) state.stencilMask.override(0);
  else state.stencilMask.restore();
  if (writes === 'colour') state.depthMask.override(false);
  else state.depthMask.restore();
}
