import glsl from '../../../shaders/library/strategies/reversed.glsl?raw';
import { reversedCurve } from '../precision/curves.js';
import { InputError } from '../../common/InputError.js';
import type { Device, ShaderPatch, Spec, Strategy } from '../Strategy.js';

const inVertex: ShaderPatch = { key: 'reversed-vertex', stage: 'vertex', glsl };
const inFragment: ShaderPatch = { key: 'reversed-fragment', stage: 'fragment', glsl };

const usesClipControl = ({ options }: Spec, device: Device) =>
  options.path === undefined ? device.clipControl : options.path === 'clip-control';

/**
 * depth = near·(far − z) / (z·(far − near)): 1 at near, 0 at far; near / z with `infinite=true`.
 * GL state: clear to 0, keep the greater depth.
 *
 * Distant depths crowd towards 0, just where floats are densest, so the step stays within 2⁻²³ of
 * the distance. GL's usual (z + 1) / 2 would round that away. EXT_clip_control removes the mapping;
 * without it, writing gl_FragDepth keeps the precision and loses early-Z.
 */
export const reversedFloat: Strategy<'reversed-float'> = {
  name: 'reversed-float',
  summary: 'Near at 1 and far at 0 in a float buffer. The step stays near 1e-7 of the distance.',
  defaultFormat: 'd32f',
  options: { path: ['clip-control', 'frag-depth'], infinite: ['true', 'false'] },
  optionLabels: { path: 'Reverse with', infinite: 'No far plane' },
  curve: ({ options }, { near, far }) =>
    reversedCurve({ near, far: options.infinite === 'true' ? Infinity : far }),
  costs: (spec, device) => [
    usesClipControl(spec, device) ? 'needs EXT_clip_control' : 'early-Z (writes gl_FragDepth)',
  ],
  otherPaths: ['reversed-float:path=frag-depth'],
  technique(spec, device) {
    const clipControl = usesClipControl(spec, device);
    if (clipControl && !device.clipControl) {
      throw new InputError(
        'path=clip-control needs EXT_clip_control, which this browser lacks. Use path=frag-depth.',
      );
    }
    const infinite = spec.options.infinite === 'true';
    return {
      path: clipControl ? 'clip-control' : 'frag-depth',
      reversed: true,
      clipControl,
      infinite,
      perPixel: inFragment,
      begin({ encoding }) {
        if (infinite) encoding.setFar(Infinity);
      },
      ...(clipControl && { patches: [inVertex], describe: (draws) => draws.add(inVertex) }),
    };
  },
};
