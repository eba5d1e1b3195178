import glsl from '../../../shaders/library/strategies/linear.glsl?raw';
import { linearCurve } from '../precision/curves.js';
import type { ShaderPatch, Strategy } from '../Strategy.js';
import { DECODERS } from './decoders.js';

const linear: ShaderPatch = { key: 'linear', stage: 'fragment', glsl };

/**
 * gl_FragDepth = (z − near) / (far − near).
 *
 * In an integer buffer the step is the same everywhere: 12 m for a planet in 24 bits, which ruins
 * the foreground. In a float buffer it is the mirror image of reversed float, and as good.
 */
export const wBuffer: Strategy<'w-buffer'> = {
  name: 'w-buffer',
  summary: 'Linear view depth. One step size everywhere as integers; very good as floats.',
  defaultFormat: 'd24',
  options: {},
  curve: (_, range) => linearCurve(range),
  costs: () => ['early-Z (writes gl_FragDepth)'],
  decoder: DECODERS.linear,
  technique: () => ({
    path: 'linear per pixel',
    needsFar: true,
    perPixel: linear,
    begin: ({ encoding }) => encoding.setParameters(encoding.near, encoding.far - encoding.near),
  }),
};
