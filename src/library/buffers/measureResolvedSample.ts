import { GlState } from '../gl/GlState.js';
import { Attachments } from './Attachments.js';
import { BUFFER } from './bufferBits.js';
import { FullScreenPasses, type Pass } from './FullScreenPasses.js';

/** A place in a pixel, from its centre. */
export type SamplePlace = readonly [x: number, y: number];

const SIZE = { width: 1, height: 1 };

/** Its depth runs from 0 to 1 across the pixel. */
const rampAlong = (axis: string): Pass => ({
  name: `ramp along ${axis}`,
  parts: ['void main() {}'],
  vertices: {
    glsl: `void main() {
      gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1);
      gl_Position.z = gl_Position.${axis};
    }`,
    count: 3,
  },
});
const SHOW_DEPTH: Pass = {
  name: 'show depth',
  parts: [
    'uniform highp sampler2D strategyDepths; out vec4 colour;',
    'void main() { colour = vec4(texelFetch(strategyDepths, ivec2(0), 0).r); }',
  ],
};

/** Where the sample lies whose depth a multisampled pixel resolves to. WebGL leaves that to the driver. It waits for the GPU. */
export function measureResolvedSample(gl: WebGL2RenderingContext, samples: number): SamplePlace {
  const state = GlState.acquire(gl);
  const passes = new FullScreenPasses(state);
  const attachments = new Attachments(passes, SIZE);
  const multisampled = attachments.framebuffer(null, attachments.renderbuffer(gl.DEPTH_COMPONENT24, samples));
  const resolved = attachments.depthCopy(gl.DEPTH_COMPONENT24, false);
  const shown = attachments.colourCopy(gl.RGBA8);
  const pixel = new Uint8Array(4);
  // Making a texture has left it bound, and it must not be while it is drawn into.
  passes.bindTexture('colours', null);
  state.enabled.SCISSOR_TEST.override(false);
  state.setClipControl(false);
  const [x, y] = ['x', 'y'].map((axis) => {
    state.bindFramebuffer(multisampled);
    passes.use(rampAlong(axis));
    passes.draw(SIZE, { writesDepth: true });
    passes.blit(multisampled, resolved.framebuffer, SIZE, BUFFER.depth);
    state.bindFramebuffer(shown.framebuffer);
    passes.use(SHOW_DEPTH);
    passes.bindTexture('strategyDepths', resolved.texture);
    passes.draw(SIZE, { writesColour: true });
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    // Samples lie on a grid of sixteenths.
    return Math.round((16 * pixel[0]) / 255) / 16 - 0.5;
  });
  state.restore();
  attachments.dispose();
  passes.dispose();
  state.release();
  return [x, y];
}
