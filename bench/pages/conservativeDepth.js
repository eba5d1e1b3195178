import heavyShader from '../../shaders/page/lab/overdraw.frag.glsl?raw';
import { alternate, HEIGHT, WIDTH } from './timing.js';

const LAYERS = 8;
const VERTEX = `#version 300 es
uniform float depth;
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, depth, 1.0); }`;
const WRITE = 'gl_FragDepth = gl_FragCoord.z + 0.001;';
const VARIANTS = {
  noWrite: ['', ''],
  fragDepth: ['', WRITE],
  conservative: [
    '#extension GL_EXT_conservative_depth : require\nlayout(depth_greater) out highp float gl_FragDepth;',
    WRITE,
  ],
};

/**
 * The best case for EXT_conservative_depth, in raw WebGL2: front-to-back layers whose written depth is
 * barely behind the rasteriser's. Returns frame times by variant, or null without the extension.
 */
export async function conservativeDepth() {
  const gl = new OffscreenCanvas(WIDTH / 2, HEIGHT / 2).getContext('webgl2', { antialias: false });
  if (!gl.getExtension('EXT_conservative_depth')) return null;
  gl.enable(gl.DEPTH_TEST);
  const contenders = Object.entries(VARIANTS).map(([name, [declaration, write]]) => {
    const body = heavyShader.replace('gl_FragColor', `${write} result`);
    const fragment = `#version 300 es\n${declaration}\nprecision highp float;\nout vec4 result;\n${body}`;
    const program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, VERTEX],
      [gl.FRAGMENT_SHADER, fragment],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
    }
    gl.linkProgram(program);
    const draw = () => {
      gl.useProgram(program);
      gl.uniform1i(gl.getUniformLocation(program, 'weight'), 32);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      for (let layer = 0; layer < LAYERS; layer++) {
        gl.uniform1f(gl.getUniformLocation(program, 'depth'), layer / 10);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
      }
    };
    return [name, { gl, draw }];
  });
  return alternate(Object.fromEntries(contenders), 5);
}
