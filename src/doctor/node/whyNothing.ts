import type { Status } from '../schema.js';

const ONLY = 'The doctor examines three.js’s WebGLRenderer only.';

const hasWebGl = ({ signs }: Status) => signs.some((sign) => /webgl|bitmaprenderer/.test(sign));

/** Why a page is of a kind that cannot be examined, so that waiting is of no use. Null if it may yet be. */
export function whyRefused(status: Status): string | null {
  const { signs, oldRevision } = status;
  if (signs.includes('three')) return null;
  if (oldRevision > 0)
    return `Its three.js r${oldRevision} is too old. The doctor needs WebGL2, which three.js uses from r118.`;
  if (signs.includes('three on WebGL1'))
    return 'It draws with WebGL 1, and the doctor needs WebGL2. For this test use WebGLRenderer, not WebGL1Renderer, from three.js r118 or later.';
  if (signs.includes('webgpu')) return `It uses WebGPU, or three.js’s WebGPURenderer. ${ONLY}`;
  if (signs.includes('worker'))
    return 'It hands its canvas to a worker, where the doctor cannot reach. Draw on the main thread for this test.';
  // A map that has loaded three.js may add its layer later.
  return hasWebGl(status) && !signs.includes('three loaded')
    ? `It uses WebGL, but not through three.js: another engine, perhaps. ${ONLY}`
    : null;
}

/** Why any other page has no scene to examine once the wait is up. */
export function whyNothing(
  status: Status & { unreached: number },
  waitSeconds: number,
  hasWindow: boolean,
): string {
  const { signs, unreached } = status;
  const longer = hasWindow
    ? 'Press Examine again once the scene shows.'
    : 'If it is still loading, give a longer --wait; if it needs a click, use --click or --open.';
  if (signs.includes('three has drawn'))
    return `Within ${waitSeconds} s it drew nothing that both tests and writes depth, and nothing else can fight. ${longer}`;
  if (signs.includes('three'))
    return `It made a three.js renderer, but drew no scene with it within ${waitSeconds} s. ${longer}`;
  if (hasWebGl(status))
    return `It draws with another engine, and made no three.js renderer within ${waitSeconds} s. ${longer}`;
  if (unreached > 0) return 'It has a frame that cannot be reached. Give the address of that frame itself.';
  if (signs.includes('canvas'))
    return `It has a canvas, but drew nothing on it with WebGL within ${waitSeconds} s. ${longer}`;
  return `It has no canvas after ${waitSeconds} s. ${longer}`;
}
