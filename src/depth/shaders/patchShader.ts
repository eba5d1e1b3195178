import common from '../../../shaders/depth/common.glsl?raw';
import fragmentMain from '../../../shaders/depth/fragmentMain.glsl?raw';
import glsl1Fragment from '../../../shaders/depth/glsl1Fragment.glsl?raw';
import vertexMain from '../../../shaders/depth/vertexMain.glsl?raw';
import type { ShaderPatch } from '../Strategy.js';
import {
  asCompiled,
  keepsState,
  onlyProjects,
  pinsToFarPlane,
  readsDepth,
  withoutComments,
  writesDepth,
} from './readShader.js';

export interface ShaderSource {
  vertexShader: string;
  fragmentShader: string;
  glslVersion?: string | null;
  isRawShaderMaterial?: boolean;
}

/** The material's `main` becomes a function that ours calls, so no chunk or marker is needed in it. */
export const wrap = (source: string, ...after: string[]) =>
  ['#define main pdMain', source, '#undef main', 'precision highp float;', ...after].join('\n');

/**
 * Points the shader's uses of some matrices at variables, which vertexMain.glsl fills. Returns the
 * code that ends that, with PD_HAS_name defined for each matrix that it has.
 */
function redirect(shader: ShaderSource, matrices: string[]): string {
  let after = '';
  for (const name of matrices) {
    const standIn = `\nhighp mat4 pd_${name};\n#define ${name} pd_${name}\n`;
    const declaration = new RegExp(`\\buniform\\s[^;{]*\\b${name}\\b[^;]*;`);
    if (!shader.isRawShaderMaterial) shader.vertexShader = standIn + shader.vertexShader;
    else if (declaration.test(shader.vertexShader))
      shader.vertexShader = shader.vertexShader.replace(declaration, `$&${standIn}`);
    else continue;
    after += `#undef ${name}\n#define PD_HAS_${name}\n`;
  }
  return after;
}

/** WebGL2 has gl_FragDepth only in GLSL ES 3.00, so a raw 1.00 shader is translated by macros. */
function upgradeToGlsl3(shader: ShaderSource): void {
  const clean = (source: string) => source.replace(/^\s*#(extension|version)\b.*$/gm, '');
  shader.glslVersion = '300 es';
  shader.vertexShader =
    '#define attribute in\n#define varying out\n#define texture2D texture\n#define texture2DLod textureLod\n' +
    clean(shader.vertexShader);
  shader.fragmentShader = glsl1Fragment + clean(shader.fragmentShader);
}

/** Applies `wanted`, or `perPixel` if the shader writes a depth of its own. Returns the one that was applied. */
export function patchShader(shader: ShaderSource, wanted: ShaderPatch, perPixel: ShaderPatch): ShaderPatch {
  const [vertex, fragment] = [asCompiled(shader.vertexShader), asCompiled(shader.fragmentShader)];
  const patch = writesDepth(fragment) ? perPixel : wanted;
  const canRerun = !keepsState(vertex);
  const flags = {
    PER_PIXEL: patch.stage === 'fragment',
    SHIFTED: canRerun && (patch.stage === 'shifted' || patch.isShifted === true),
    OWN_Z: !onlyProjects(vertex),
    REHEARSED: canRerun && !onlyProjects(vertex) && vertex.includes('projectionMatrix'),
    PINNED: pinsToFarPlane(vertex),
    WRITES_DEPTH: writesDepth(fragment),
    READS_DEPTH: writesDepth(fragment) || readsDepth(fragment),
  };
  const head =
    Object.entries(flags)
      .map(([name, isSet]) => (isSet ? `#define PD_${name}\n` : ''))
      .join('') + common;
  const wrapsFragment = flags.PER_PIXEL || flags.READS_DEPTH;
  if (shader.isRawShaderMaterial) {
    shader.vertexShader = withoutComments(shader.vertexShader);
    if (wrapsFragment && shader.glslVersion !== '300 es') upgradeToGlsl3(shader);
  }
  const standIns = redirect(shader, [
    ...(flags.SHIFTED ? ['modelViewMatrix', 'viewMatrix', 'modelMatrix'] : []),
    ...(flags.REHEARSED ? ['projectionMatrix'] : []),
  ]);
  shader.vertexShader = wrap(
    shader.vertexShader,
    standIns,
    head,
    flags.PER_PIXEL ? '' : patch.glsl,
    vertexMain,
  );
  if (!wrapsFragment) return patch;
  // The material reads and writes stock depth, through variables of ours.
  const own = `highp vec4 pdFragCoord;\nhighp float pdOwnDepth;\n#define gl_FragCoord pdFragCoord\n#define gl_FragDepth pdOwnDepth\n`;
  const source = flags.READS_DEPTH
    ? `${own}${shader.fragmentShader}\n#undef gl_FragCoord\n#undef gl_FragDepth`
    : shader.fragmentShader;
  shader.fragmentShader = wrap(source, head, flags.PER_PIXEL ? patch.glsl : '', fragmentMain);
  return patch;
}
