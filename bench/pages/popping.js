import { TOUR_SECONDS, tourAt } from '../../src/app/camera/tour.ts';
import { FADE_SECONDS } from '../../src/app/world/streaming/Streamer.ts';
import { writeLink } from '../../src/app/state/link.ts';
import { defaultState } from '../../src/app/state/state.ts';

const SIZE = [480, 270];
const FRAME_SECONDS = 1 / 30;
/** The switches of this much of the tour are made together, which overstates any one frame's. */
const STRETCH_SECONDS = 1;
/** In 8-bit steps of any channel. Z-fighting flips a pixel by more. */
const VISIBLE = 12;

function changed(a, b) {
  let count = 0;
  for (let i = 0; i < a.length; i += 4)
    if (
      Math.max(Math.abs(a[i] - b[i]), Math.abs(a[i + 1] - b[i + 1]), Math.abs(a[i + 2] - b[i + 2])) > VISIBLE
    )
      count++;
  return count / (a.length / 4);
}

/** At places along the tour, with the camera held still: the most pixels that changes of detail alter in one frame. */
export async function measurePopping(headless, places) {
  const { engine } = headless;
  const { streamer } = engine.world;
  const [width, height] = SIZE;
  const stateAt = (seconds) => ({
    ...defaultState('street'),
    strategy: ['fitted'],
    ...tourAt(seconds, false),
  });
  const frame = (state, fade) => {
    streamer.setFadeStep(fade);
    engine.painter.draw(engine.describeFrame(state, { width, height }));
    return engine.gpu.snapshot().getImageData(0, 0, ...SIZE).data;
  };
  const rows = [];
  for (let place = 0; place < places; place++) {
    const seconds = ((place + 0.3) / places) * TOUR_SECONDS;
    const [before, after] = [stateAt(seconds), stateAt(seconds + STRETCH_SECONDS)];
    if (writeLink(before) === writeLink(after)) continue;
    streamer.setFadeStep(1);
    for (const state of [after, before]) await headless.open(writeLink(state), [], ...SIZE);
    const first = frame(after, 0);
    let [last, faded] = [first, 0];
    while (streamer.isChangingLevel) {
      const next = frame(after, FRAME_SECONDS / FADE_SECONDS);
      faded = Math.max(faded, changed(last, next));
      last = next;
    }
    rows.push({ altitude: after.camera.altitude, atOnce: changed(first, last), faded });
  }
  streamer.setFadeStep(1);
  return rows;
}
