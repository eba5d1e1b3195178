import glsl from '../../../shaders/depth/strategies/fitted.glsl?raw';
import { THROUGH_CLIP_SPACE } from '../../precision/formats.js';
import { assumedSubject, evenlySlicedCurve, sliceCurve } from '../../precision/slices.js';
import { SlicePlan } from '../SlicePlan.js';
import type { ShaderPatch, Strategy } from '../Strategy.js';

const sliced: ShaderPatch = { key: 'fitted', stage: 'shifted', glsl };

/**
 * The view is cut into a few slices around what is visible. Each gets a 1/z curve of its own and,
 * through gl.depthRange, an equal share of one depth buffer. An object is drawn once for each slice
 * that it reaches, in three.js's own order, so transparency and early-Z work as usual.
 *
 * A float32 view distance is only good to 8 m at 90,000 km. Depth therefore comes from the distance
 * beyond the slice's near plane, with the large part taken off the matrix in float64.
 */
export const fitted: Strategy = {
  name: 'fitted',
  summary: 'Depth slices fitted to what is in view, composed in float64. Millimetres at any distance.',
  defaultFormat: 'd24',
  options: {},
  curve: (_, range) => evenlySlicedCurve(range),
  curveAround: (distance, range) => sliceCurve(assumedSubject(distance, range), 1, 2),
  rounding: { ...THROUGH_CLIP_SPACE, distance: 0 },
  costs: () => ['an extra draw for each slice boundary that an object crosses'],
  technique() {
    const plan = new SlicePlan();
    return {
      path: 'fitted slices',
      fittedCurve(distance) {
        const i = plan.far.findIndex(
          (far, k) => k < plan.count && distance >= plan.near[k] && distance <= far,
        );
        return i < 0 ? undefined : sliceCurve({ near: plan.near[i], far: plan.reach[i] }, i, plan.count);
      },
      begin(frame) {
        plan.fit(frame);
        for (let i = 0; i < plan.count; i++) frame.decoder.slice(i, plan.count, plan.near[i], plan.reach[i]);
      },
      draw(draw, frame) {
        const extent = draw.extent();
        for (let n = 0; n < plan.count; n++) {
          // Back to front for blending, front to back for early-Z.
          const i = draw.blended ? plan.count - 1 - n : n;
          const near = plan.near[i];
          const reach = plan.reach[i];
          // Opaque objects overlap the next slice, which closes the seam. Blended ones would show twice.
          const far = draw.blended ? plan.far[i] : reach;
          if (extent.certain && (extent.near > far || extent.far < near)) continue;
          const used = (reach * (far - near)) / (far * (reach - near));
          draw.shift = near;
          draw.rangeStart = i / plan.count;
          draw.rangeEnd = (i + used) / plan.count;
          frame.curve[0] = far / (far - near);
          frame.curve[1] = far - near;
          draw.submit(sliced);
        }
      },
    };
  },
};
