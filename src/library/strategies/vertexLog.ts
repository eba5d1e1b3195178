import { THROUGH_CLIP_SPACE } from '../precision/formats.js';
import type { Strategy } from '../Strategy.js';
import { beginLogarithm, logarithm, logInFragment, logInVertex } from './logarithm.js';

const mirroredInVertex = {
  ...logInVertex,
  key: 'log-mirrored',
  glsl: `#define PD_MIRRORED\n${logInVertex.glsl}`,
};

/**
 * gl_Position.z = (2·log curve − 1)·w, and nothing in the fragment shader.
 *
 * Depth is right at the vertices only: the rasteriser joins them with a straight line in screen
 * space, which the logarithm is not. Long triangles sag backwards, and a vertex behind the eye has
 * no logarithm at all. `mirror=true` gives it one by symmetry, which does not straighten the line.
 */
export const vertexLog: Strategy<'vertex-log'> = {
  ...logarithm,
  name: 'vertex-log',
  summary: 'A logarithm at the vertices only. Large triangles mis-sort and pop.',
  options: { ...logarithm.options, mirror: ['true', 'false'] },
  optionLabels: { ...logarithm.optionLabels, mirror: 'Mirror at the eye' },
  rounding: THROUGH_CLIP_SPACE,
  costs: () => ['needs fine tessellation; large triangles near the eye pop'],
  technique(spec) {
    const perVertex = spec.options.mirror === 'true' ? mirroredInVertex : logInVertex;
    return {
      path: 'log per vertex',
      bendsPlanes: true,
      perPixel: logInFragment,
      patches: [perVertex],
      begin: ({ encoding }) => beginLogarithm(spec, encoding),
      describe: (draws) => draws.add(perVertex),
    };
  },
};
