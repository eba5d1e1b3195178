import glsl from '../../../shaders/library/relativeToEye.glsl?raw';
import { withoutComments, type ShaderEdit } from '../three/shaderSource.js';

/** The attribute of relativeToEye.glsl for the rest of a float64 position. */
export const LOW_PART = 'pdPositionLow';

const PROJECT_CHUNK = /#include\s+<project_vertex>/g;
const AFTER_PROJECT_CHUNK = `
{
  mat4 pdPlacement = mat4(1.0);
#ifdef USE_BATCHING
  pdPlacement = batchingMatrix;
#endif
#ifdef USE_INSTANCING
  pdPlacement = instanceMatrix * pdPlacement;
#endif
  mvPosition = pdToView(modelViewMatrix, pdPlacement, vec4(transformed, 1.0));
  gl_Position = projectionMatrix * mvPosition;
}`;

/** A variable, or a `vec4(…)` with up to three levels of brackets inside. */
const OPERAND = /vec4\s*\((?:[^()]|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))*\)|\w+\b(?!\s*[*.([])/.source;
const FACTORS = `(instanceMatrix\\s*\\*\\s*)?(${OPERAND})`;
/** `modelViewMatrix * point` and `modelViewMatrix * instanceMatrix * point`, with or without brackets after the first. */
const TO_VIEW = new RegExp(`\\bmodelViewMatrix\\s*\\*\\s*(?:\\(\\s*${FACTORS}\\s*\\)|${FACTORS})`, 'g');

/** Whether the edit finds where a vertex shader takes its vertices into view space. */
export const canBeRelativeToEye = (vertexShader: string) =>
  [PROJECT_CHUNK, TO_VIEW].some((pattern) => withoutComments(vertexShader).search(pattern) >= 0);

/** It changes only how a vertex gets into view space, so every other use of `position` or of a matrix is as it was. */
const editFor = (hasLowPart: boolean): ShaderEdit => ({
  key: `relative-to-eye-${hasLowPart}`,
  edit(shader) {
    const edited = withoutComments(shader.vertexShader)
      .replace(TO_VIEW, (_, ...groups: (string | undefined)[]) => {
        const [inner, innerPoint, instance = inner, point = innerPoint] = groups;
        return `pdToView(modelViewMatrix, ${instance ? 'instanceMatrix' : 'mat4(1.0)'}, ${point})`;
      })
      .replace(PROJECT_CHUNK, `$&${AFTER_PROJECT_CHUNK}`);
    const isGlsl1 = shader.isRawShaderMaterial && shader.glslVersion !== '300 es';
    const switches = `#define PD_HAS_LOW_PART\n#define PD_ATTRIBUTE ${isGlsl1 ? 'attribute' : 'in'}\n`;
    shader.vertexShader = `${hasLowPart ? switches : ''}${glsl}\n${edited}`;
  },
});

export const RELATIVE_TO_EYE = /* @__PURE__ */ editFor(false);
export const RELATIVE_TO_EYE_FROM_FLOAT64 = /* @__PURE__ */ editFor(true);
