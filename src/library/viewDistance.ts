import glsl from '../../shaders/library/viewDistance.glsl?raw';
import { DECODERS as BY_NAME } from './strategies/decoders.js';
import type { Strategy } from './Strategy.js';

const DECODERS = Object.values(BY_NAME);
/** What each decoder defines. */
const FUNCTIONS = ['pdDistanceAt', 'pdMetresPerDepth'];

/** The number by which the GLSL picks a strategy's decoder; 0 for a piecewise curve, which needs none. */
export const decoderIdOf = ({ decoder }: Pick<Strategy, 'decoder'>) =>
  decoder ? DECODERS.indexOf(decoder) + 1 : 0;

/** Every decoder, with its id added to its functions' names, and then functions that call the one in use. */
function allDecoders(): string {
  const names = new RegExp(FUNCTIONS.join('|'), 'g');
  const numbered = DECODERS.map((decoder, i) => decoder.replace(names, (name) => name + (i + 1)));
  const dispatchers = FUNCTIONS.map((name) => {
    const cases = DECODERS.map((_, i) => `  if (PD_DECODER == ${i + 1}.0) return ${name}${i + 1}(depth);\n`);
    return `highp float ${name}(highp float depth) {\n${cases.join('')}  return 0.0;\n}\n`;
  });
  return [...numbered, ...dispatchers].join('\n');
}

/**
 * GLSL for `float viewDistance(float depth)`, which turns a value from `DepthRenderer.depthTexture`
 * into metres along the view axis under any strategy. It also defines `float viewStep(float depth)`,
 * the buffer's resolution there in metres, and `bool isBackground(float depth)`.
 * Add `DepthRenderer.uniforms` to the material that uses it.
 */
export const viewDistanceGLSL: string = glsl.replace('#include <decoders>', allDecoders);
