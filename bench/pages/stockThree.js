import { DepthTexture, FloatType, NearestFilter, WebGLRenderer, WebGLRenderTarget } from 'three';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { CopyShader } from 'three/addons/shaders/CopyShader.js';
import { HEIGHT, WIDTH } from './timing.js';

function stockRenderer(options) {
  const renderer = new WebGLRenderer({ antialias: false, preserveDrawingBuffer: true, ...options });
  renderer.setSize(WIDTH, HEIGHT);
  // A peer that draws nothing would win the race.
  renderer.debug.onShaderError = (gl, _, ...shaders) => {
    throw new Error(shaders.map((shader) => gl.getShaderInfoLog(shader)).join(''));
  };
  return renderer;
}

/** Stock reversed depth needs a float depth texture, so a target. Like ours it has 8-bit colour, and is copied to the canvas. */
export function stockReversed({ world, view }) {
  const renderer = stockRenderer({ reversedDepthBuffer: true, depth: false });
  if (!renderer.capabilities.reversedDepthBuffer) throw new Error('This browser has no EXT_clip_control.');
  const target = new WebGLRenderTarget(WIDTH, HEIGHT, {
    minFilter: NearestFilter,
    magFilter: NearestFilter,
    depthTexture: new DepthTexture(WIDTH, HEIGHT, FloatType),
  });
  const output = Object.assign(new ShaderPass(CopyShader), { renderToScreen: true });
  output.material.depthTest = false;
  const camera = view.camera.clone();
  const draw = () => {
    renderer.setRenderTarget(target);
    renderer.render(world.scene, camera);
    output.render(renderer, null, target);
  };
  return { gl: renderer.getContext(), draw };
}

/** Stock log depth, straight to the canvas. Our shaders get the chunks that it asks of custom materials. */
export function stockLogarithmic({ world, view }) {
  const renderer = stockRenderer({ logarithmicDepthBuffer: true });
  const withChunks = (source, engine) =>
    `#include <common>\n#include <logdepthbuf_pars_${engine}>\n${source.replace(/\}\s*$/, `\n#include <logdepthbuf_${engine}>\n}`)}`;
  for (const material of Object.values(world.materials)) {
    material.onBeforeCompile = (shader, compiler) => {
      if (compiler !== renderer) return;
      shader.vertexShader = withChunks(shader.vertexShader, 'vertex');
      shader.fragmentShader = withChunks(shader.fragmentShader, 'fragment');
    };
  }
  return { gl: renderer.getContext(), draw: () => renderer.render(world.scene, view.camera) };
}
