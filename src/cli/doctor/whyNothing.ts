import type { Status } from '../../doctor/protocol.js';

const ONLY = 'The doctor examines three.js’s WebGLRenderer only.';

/** Why a page has no scene to examine, from the signs that it has given. */
export function whyNothing(
  { signs, canvases, unreached }: Status & { unreached: number },
  waitSeconds: number,
): string {
  const has = (...kinds: string[]) => kinds.some((kind) => signs.includes(kind));
  const longer = 'If it is still loading, give a longer --wait; if it needs a click, use --open.';
  if (has('three'))
    return `It made a three.js renderer, but drew no scene with it within ${waitSeconds} s. ${longer}`;
  if (has('three on WebGL1'))
    return 'Its three.js draws with WebGL 1. The doctor needs WebGL2, which three.js uses from r118.';
  if (has('webgpu')) return `It uses WebGPU, or three.js’s WebGPURenderer. ${ONLY}`;
  if (has('worker'))
    return 'It hands its canvas to a worker, where the doctor cannot reach. Draw on the main thread for this test.';
  if (has('webgl2', 'webgl', 'experimental-webgl'))
    return `It uses WebGL, but not through three.js: another engine, perhaps. ${ONLY}`;
  if (unreached > 0) return 'It has a frame that cannot be reached. Give the address of that frame itself.';
  if (canvases > 0)
    return `It has a canvas, but drew nothing on it with WebGL within ${waitSeconds} s. ${longer}`;
  return `It has no canvas after ${waitSeconds} s. ${longer}`;
}
