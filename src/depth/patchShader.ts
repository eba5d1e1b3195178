import fragmentMain from '../../shaders/depth/fragmentMain.glsl?raw';
import glsl1Fragment from '../../shaders/depth/glsl1Fragment.glsl?raw';
import vertexMain from '../../shaders/depth/vertexMain.glsl?raw';
import type { ShaderPatch } from './Strategy.js';

export interface ShaderSource {
  vertexShader: string;
  fragmentShader: string;
  glslVersion?: string | null;
  isRawShaderMaterial?: boolean;
}

const UNIFORMS = 'uniform highp vec4 pdRange, pdCurve, pdDraw;';
/** The matrices that a `shifted` patch moves: uniform, stand-in, and the component of pdDraw to use. */
const SHIFTED = [
  ['modelViewMatrix', 'pdModelView', 'y'],
  ['viewMatrix', 'pdView', 'z'],
];

export const withoutComments = (glsl: string) => glsl.replace(/\/\/[^\n]*|\/\*[^]*?\*\//g, ' ');

/** The idioms by which a sky box pins itself to the far plane. */
export const pinsToFarPlane = (vertexShader: string) =>
  /gl_Position\s*\.z\s*=\s*gl_Position\s*\.w\s*;|gl_Position\s*=[^;]*\.xyww\s*;/.test(
    withoutComments(vertexShader),
  );

/** The material's `main` becomes a function that ours calls, so no chunk or marker is needed in it. */
const wrap = (source: string, ...after: string[]) =>
  ['#define main pdMain', source, '#undef main', 'precision highp float;', UNIFORMS, ...after].join('\n');

/** Points the shader's uses of the view matrices at variables, and returns the code that fills those. */
function redirectMatrices(shader: ShaderSource): string {
  let restore = '';
  let fill = '';
  for (const [uniform, standIn, component] of SHIFTED) {
    const redirect = `\nhighp mat4 ${standIn};\n#define ${uniform} ${standIn}\n`;
    if (shader.isRawShaderMaterial) {
      const declaration = new RegExp(`\\buniform\\s[^;{]*\\b${uniform}\\b[^;]*;`);
      if (!declaration.test(shader.vertexShader)) continue;
      shader.vertexShader = shader.vertexShader.replace(declaration, `$&${redirect}`);
    } else shader.vertexShader = redirect + shader.vertexShader;
    restore += `#undef ${uniform}\n`;
    fill += `${standIn} = ${uniform}; if (moved) ${standIn}[3].z = pdDraw.${component};\n`;
  }
  return `${restore}void pdPlaceEye(bool moved) {\n${fill}}`;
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

/** `isCustom` adds checks for a vertex shader that may not simply project its vertices. */
export function patchShader(shader: ShaderSource, patch: ShaderPatch, isCustom: boolean): void {
  const { stage, glsl } = patch;
  if (shader.isRawShaderMaterial) {
    shader.vertexShader = withoutComments(shader.vertexShader);
    if (stage === 'fragment' && shader.glslVersion !== '300 es') upgradeToGlsl3(shader);
  }
  const placeEye = stage === 'shifted' ? redirectMatrices(shader) : '';
  const defines = `#define PD_${stage.toUpperCase()}\n${isCustom ? '#define PD_CUSTOM' : ''}`;
  shader.vertexShader = wrap(shader.vertexShader, defines, placeEye, glsl, vertexMain);
  if (stage === 'fragment') shader.fragmentShader = wrap(shader.fragmentShader, glsl, fragmentMain);
}
