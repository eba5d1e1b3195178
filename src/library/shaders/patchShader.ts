import common from '../../../shaders/library/common.glsl?raw';
import fragmentMain from '../../../shaders/library/fragmentMain.glsl?raw';
import glsl1Fragment from '../../../shaders/library/glsl1Fragment.glsl?raw';
import lineMiddle from '../../../shaders/library/lineMiddle.glsl?raw';
import orthographicMain from '../../../shaders/library/orthographicMain.glsl?raw';
import runMaterial from '../../../shaders/library/runMaterial.glsl?raw';
import vertexMain from '../../../shaders/library/vertexMain.glsl?raw';
import {
  asCompiled,
  withoutComments,
  withoutStockLogarithm,
  wrapMain,
  type ShaderSource,
} from '../three/shaderSource.js';
import {
  keepsState,
  mayProjectFromWorld,
  onlyProjects,
  pinsToFarPlane,
  readsDepth,
  writesDepth,
} from './readShader.js';
import type { ShaderPatch } from './ShaderPatch.js';

/** The switches of our shaders' mains, where each is defined as PD_ and its name. */
function featuresOf(patch: ShaderPatch, vertex: string, fragment: string) {
  const { isForScreenPass = false } = patch;
  const canRunTwice = !keepsState(vertex) && !isForScreenPass;
  const maySetZ = !onlyProjects(vertex) || isForScreenPass;
  const isOrthographic = patch.isOrthographic === true;
  return {
    /** Depth is written by the fragment shader. */
    PER_PIXEL: patch.stage === 'fragment',
    ORTHOGRAPHIC: isOrthographic,
    /** The material's vertex shader is run once more, from a shifted eye. */
    SHIFTS_EYE: canRunTwice && patch.shiftsEye === true,
    /** Its clip z may be something other than the projection's. */
    MAY_SET_Z: maySetZ,
    /** It is run once more with a projection whose z keeps all its digits, to see what distance its z stands for. */
    PROBES_Z: canRunTwice && (maySetZ || isOrthographic) && vertex.includes('projectionMatrix'),
    /** Its z owes nothing to the frame's projection, as when a quad over the screen uses no matrix at all. */
    NEVER_PROJECTS: isForScreenPass || (maySetZ && !/matrix|\bmat4/i.test(vertex)),
    PINS_TO_FAR: pinsToFarPlane(vertex),
    /** Its fragment shader writes gl_FragDepth, or reads gl_FragCoord.z. Both are in stock depth. */
    WRITES_DEPTH: writesDepth(fragment),
    READS_DEPTH: writesDepth(fragment) || readsDepth(fragment),
  };
}

/**
 * Points the vertex shader's uses of some matrices at variables, which runMaterial.glsl fills. Returns the
 * code that ends that, with PD_HAS_name defined for each matrix that the shader has.
 */
function redirectMatrices(shader: ShaderSource, names: string[]): string {
  let ending = '';
  for (const name of names) {
    const variable = `\nhighp mat4 pd_${name};\n#define ${name} pd_${name}\n`;
    const declaration = new RegExp(`\\buniform\\s[^;{]*\\b${name}\\b[^;]*;`);
    // three.js declares the matrices ahead of any shader but a raw one.
    if (!shader.isRawShaderMaterial) shader.vertexShader = variable + shader.vertexShader;
    else if (declaration.test(shader.vertexShader))
      shader.vertexShader = shader.vertexShader.replace(declaration, `$&${variable}`);
    else continue;
    ending += `#undef ${name}\n#define PD_HAS_${name}\n`;
  }
  return ending;
}

/** Has a fragment shader read and write stock depth through variables, which fragmentMain.glsl converts. */
const redirectDepth = (fragmentShader: string) => `highp vec4 pdFragCoord;
highp float pdFragDepth;
#define gl_FragCoord pdFragCoord
#define gl_FragDepth pdFragDepth
${fragmentShader}
#undef gl_FragCoord
#undef gl_FragDepth`;

/** WebGL2 has gl_FragDepth only in GLSL ES 3.00, so a raw 1.00 shader is translated by macros. */
export function upgradeToGlsl3(shader: ShaderSource): void {
  const clean = (source: string) => source.replace(/^\s*#(extension|version)\b.*$/gm, '');
  shader.glslVersion = '300 es';
  shader.vertexShader =
    '#define attribute in\n#define varying out\n#define texture2D texture\n#define texture2DLod textureLod\n' +
    clean(shader.vertexShader);
  shader.fragmentShader = glsl1Fragment + clean(shader.fragmentShader);
}

/** Applies `wanted`, or `perPixel` if the shader chooses a depth that only that can follow. Returns the one that was applied. */
export function patchShader(shader: ShaderSource, wanted: ShaderPatch, perPixel: ShaderPatch): ShaderPatch {
  const { logarithmicDepthBuffer } = shader;
  const vertex = asCompiled(shader.vertexShader, logarithmicDepthBuffer);
  if (logarithmicDepthBuffer) {
    // The strategy takes the place of three.js's logarithm, unless the material reads that back, or has a clip z of
    // its own, which under the logarithm only clips.
    const without = withoutStockLogarithm(shader.fragmentShader);
    const needsLogarithm = writesDepth(asCompiled(without, true)) || !onlyProjects(vertex);
    if (!needsLogarithm || wanted.isOrthographic) shader.fragmentShader = without;
  }
  const fragment = asCompiled(shader.fragmentShader, logarithmicDepthBuffer);
  const needsPerPixel = writesDepth(fragment) || (wanted.needsProjectedZ && !onlyProjects(vertex));
  const patch = needsPerPixel ? perPixel : wanted;
  const features = featuresOf(patch, vertex, fragment);
  const switches = Object.entries(features).flatMap(([name, isOn]) => (isOn ? name : []));
  const header =
    [...switches, ...(patch.switches ?? [])].map((name) => `#define PD_${name}\n`).join('') + common;
  const patchesFragment = features.PER_PIXEL || features.READS_DEPTH;

  if (shader.isRawShaderMaterial) {
    // A declaration inside a comment would mislead redirectMatrices.
    shader.vertexShader = withoutComments(shader.vertexShader);
    if (patchesFragment && shader.glslVersion !== '300 es') upgradeToGlsl3(shader);
  }

  const endOfRedirects = redirectMatrices(shader, [
    ...(features.SHIFTS_EYE ? ['modelViewMatrix'] : []),
    // A matrix that is redirected counts as used, and three.js would send `modelMatrix` for every draw.
    ...(features.SHIFTS_EYE && mayProjectFromWorld(shader.vertexShader) ? ['viewMatrix', 'modelMatrix'] : []),
    ...(features.PROBES_Z ? ['projectionMatrix'] : []),
  ]);
  const vertexPatch = features.PER_PIXEL
    ? patch.switches?.includes('ON_SURFACE')
      ? lineMiddle
      : ''
    : patch.glsl;
  const main = features.ORTHOGRAPHIC ? orthographicMain : vertexMain;
  shader.vertexShader = wrapMain(shader.vertexShader, endOfRedirects, header, vertexPatch, runMaterial, main);

  if (patchesFragment) {
    const source = features.READS_DEPTH ? redirectDepth(shader.fragmentShader) : shader.fragmentShader;
    shader.fragmentShader = wrapMain(source, header, features.PER_PIXEL ? patch.glsl : '', fragmentMain);
  }
  return patch;
}
