export const WIDTH = 1280;
export const HEIGHT = 720;
const WARM_UP_FRAMES = 3;

const pixel = new Uint8Array(4);

/** Reading a pixel back makes the GPU finish. */
const finish = (gl) => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);

/**
 * Times contenders, each `{ gl, prepare, draw, isCpuOnly }`, turn and turn about. The order flips every round, so that
 * none always follows the same other. `prepare` is not timed. Returns the milliseconds of every frame, by name.
 */
export async function alternate(contenders, rounds) {
  const entries = Object.entries(contenders);
  const times = Object.fromEntries(entries.map(([name]) => [name, []]));
  for (let round = -WARM_UP_FRAMES; round < rounds; round++) {
    for (const [name, { gl, prepare, draw, isCpuOnly }] of round % 2 ? entries.toReversed() : entries) {
      prepare?.();
      finish(gl);
      const start = performance.now();
      draw();
      if (!isCpuOnly) finish(gl);
      if (round >= 0) times[name].push(performance.now() - start);
      finish(gl);
    }
    await new Promise((resolve) => setTimeout(resolve));
  }
  return times;
}
