import { ShaderChunk } from 'three';
import { withoutStockLogarithm, wrapMain, type ShaderEdit } from './shaderSource.js';

/* Spot and point shadow maps hold a logarithm of the light's distance: 40 octaves from 1 mm. It grows with
   distance as stock depth does, so three.js's formats, clears and comparisons serve as they are. */
const logOf = (distance: string) => `(0.25 + log2(${distance}) / 40.0)`;
const OWN_DEPTH = logOf('1.0 / gl_FragCoord.w');

/**
 * Has the shadow chunk compare logarithms: for spot lights, then for the two forms that point lights have had.
 * A directional light's w is 1, and its depth is linear already. Before r182 so is a point light's.
 */
const withLogLookups = (glsl: string) =>
  glsl
    .replaceAll(
      'shadowCoord.xyz /= shadowCoord.w;',
      `$& if (shadowCoord.w > 0.0 && abs(shadowCoord.w - 1.0) > 1e-5 && shadowCoord.z < 1.000001) shadowCoord.z = ${logOf('shadowCoord.w')};`,
    )
    .replace(/dp = [^;]*viewSpaceZ[^;]*/g, `dp = ${logOf('viewSpaceZ')}`)
    .replace(/dp = depthA \+ depthB \/([^;]*)/g, `dp = ${logOf('lightDistance * $1')} + shadowBias`);

/** False if a lookup was not found, or one is left unedited: the chunk is then not as we know it. */
export const canEditShadowChunks = () => {
  const glsl = withLogLookups(ShaderChunk.shadowmap_pars_fragment);
  return glsl.includes('log2(shadowCoord') && !/\bdp = (?!\(0.25|\( l[ei])/.test(glsl);
};

export const LOG_SHADOW_CASTER: ShaderEdit = {
  key: 'caster',
  edit(shader) {
    // Before r182 the map is a colour texture, packed from fragCoordZ.
    shader.fragmentShader = wrapMain(
      withoutStockLogarithm(shader.fragmentShader).replace(
        /fragCoordZ = [^;]*/g,
        `fragCoordZ = ${OWN_DEPTH}`,
      ),
      `void main() { gl_FragDepth = ${OWN_DEPTH}; pdMain(); }`,
    );
  },
};

export const LOG_SHADOW_RECEIVER: ShaderEdit = {
  key: 'receiver',
  edit(shader) {
    shader.fragmentShader = withLogLookups(
      shader.fragmentShader.replace(
        '#include <shadowmap_pars_fragment>',
        ShaderChunk.shadowmap_pars_fragment,
      ),
    );
  },
};
