import type { Material, WebGLRenderer } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { programOf } from '../../library/three/stockState.js';

/** Those of surface.frag.glsl. */
const OUR_SAMPLERS = 2;

const verdicts = new WeakMap<WebGLProgram, boolean>();

/** Whether a material that the page has drawn would still link with ours added. Metal and Direct3D allow a shader only 16. */
export function hasRoomForSamplers(renderer: WebGLRenderer, material: Material): boolean {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const program = programOf(renderer, material);
  if (!program) return true;
  return getOrAdd(verdicts, program, () => {
    const names = Object.keys(WebGL2RenderingContext).filter((name) => /SAMPLER_(2D|3D|CUBE)/.test(name));
    const types = new Set(names.map((name) => Reflect.get(gl, name) as number));
    let count = OUR_SAMPLERS;
    for (let i = 0; i < (gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) as number); i++) {
      const uniform = gl.getActiveUniform(program, i);
      if (uniform && types.has(uniform.type)) count += uniform.size;
    }
    return count <= (gl.getParameter(gl.MAX_TEXTURE_IMAGE_UNITS) as number);
  });
}
