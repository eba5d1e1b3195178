import vertex from '../../../shaders/library/passes/snapping.vert.glsl?raw';
import { GlState } from '../gl/GlState.js';
import { Attachments } from './Attachments.js';
import { FullScreenPasses, type Pass } from './FullScreenPasses.js';

const SIZE = { width: 2, height: 16 };
/** Every WebGL2 device has the first. Finer snapping than the second is lost in float32. */
const BITS = { least: 4, most: 12 };

const PASS: Pass = {
  name: 'snapping',
  parts: ['out vec4 colour; void main() { colour = vec4(1.0); }'],
  vertices: { glsl: `#define ROWS ${SIZE.height}.0\n${vertex}`, count: 3 * SIZE.width * SIZE.height },
};

/**
 * The spacing, in pixels, of the grid to which the driver snaps vertices. It waits for the GPU.
 * `SUBPIXEL_BITS` cannot be asked instead: Chromium answers 4 whatever the driver does.
 */
export function measureSnapping(gl: WebGL2RenderingContext): number {
  const state = GlState.acquire(gl);
  const passes = new FullScreenPasses(state);
  const attachments = new Attachments(passes, SIZE);
  const pixels = new Uint8Array(4 * SIZE.width * SIZE.height);
  attachments.colourCopy(gl.RGBA8);
  state.enabled.SCISSOR_TEST.override(false);
  passes.use(PASS);
  passes.draw(SIZE, { writesColour: true, vertices: PASS.vertices?.count });
  gl.readPixels(0, 0, SIZE.width, SIZE.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  state.restore();
  attachments.dispose();
  passes.dispose();
  state.release();
  const firstCoveredRow = Math.floor(pixels.indexOf(255) / (4 * SIZE.width));
  return 2 ** -Math.min(Math.max(firstCoveredRow + 1, BITS.least), BITS.most);
}
