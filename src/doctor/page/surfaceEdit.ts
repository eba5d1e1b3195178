import fragmentMain from '../../../shaders/doctor/surface.frag.glsl?raw';
import vertexMain from '../../../shaders/doctor/surface.vert.glsl?raw';
import { upgradeToGlsl3 } from '../../library/shaders/patchShader.js';
import { withoutComments, type ShaderEdit } from '../../library/three/shaderSource.js';

export const FACTS = ['colour', 'id', 'instance', 'distance', 'facing', 'normal'] as const;
export const FILTERS = ['all', 'without', 'only'] as const;

const macrosFor = (prefix: string, names: readonly string[]) =>
  names.map((name, i) => `#define ${prefix}_${name.toUpperCase()} ${i}\n`).join('');

/** By name and not by macro, since the library may wrap the result in its turn. */
const renameMain = (glsl: string) => withoutComments(glsl).replace(/\bvoid\s+main\s*\(/g, 'void pdPageMain(');

/** Has a material report on its surface: see surface.frag.glsl. */
export const SURFACE_EDIT: ShaderEdit = {
  key: 'surface',
  edit(shader) {
    if (shader.isRawShaderMaterial && shader.glslVersion !== '300 es') upgradeToGlsl3(shader);
    const fragment = renameMain(shader.fragmentShader);
    const ownOutput = /(?:^|[;)}\n])\s*out\s+(?:\w+p\s+)?vec4\s+(\w+)\s*;/.exec(fragment)?.[1];
    const output = shader.glslVersion === '300 es' && ownOutput ? ownOutput : 'gl_FragColor';
    const macros = macrosFor('FACT', FACTS) + macrosFor('FILTER', FILTERS) + `#define PD_OUTPUT ${output}`;
    const hasDrawId =
      'extensionMultiDraw' in shader && shader.extensionMultiDraw && !shader.isRawShaderMaterial;
    shader.vertexShader = `${renameMain(shader.vertexShader)}\n${hasDrawId ? '#define PD_DRAW_ID\n' : ''}${vertexMain}`;
    shader.fragmentShader = `${fragment}\n${macros}\n${fragmentMain}`;
  },
};

/** The same, with a fragment shader that reads no texture in place of the material's. So it cuts nothing out, and its colour is unlike most. */
export const LEAN_EDIT: ShaderEdit = {
  key: 'lean surface',
  edit(shader) {
    const hasLogarithm = shader.fragmentShader.includes('<logdepthbuf_fragment>');
    const chunk = (name: string) => (hasLogarithm ? `\n#include <${name}>\n` : '');
    const [declaration, output] =
      shader.glslVersion === '300 es' ? ['out vec4 pdColour;', 'pdColour'] : ['', 'gl_FragColor'];
    shader.fragmentShader = `precision highp float; ${declaration} ${chunk('logdepthbuf_pars_fragment')}
      void main() { ${chunk('logdepthbuf_fragment')} ${output} = vec4(1.0, 0.0, 1.0, 1.0); }`;
    SURFACE_EDIT.edit(shader);
  },
};
