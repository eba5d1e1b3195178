import { expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { clipOf, fileOf, framesOf, play } from '../../support/clips.js';
import { part, shareOf } from '../../support/pictures.js';
import { sharedHeadlessApp } from '../../support/headless.js';

const session = useBrowser();
const BLUEPRINT = 'view=blueprint&strategy=fitted';

const lumaOf = ({ data }, i) => 0.3 * data[4 * i] + 0.59 * data[4 * i + 1] + 0.11 * data[4 * i + 2];

test.each(['mp4', 'webm'])('the pixels that fight survive in %s', async (format) => {
  const page = await sharedHeadlessApp(session);
  const clip = clipOf(BLUEPRINT, { seconds: 0.2 });
  const wrong = (await framesOf(page, clip))[4];
  const right = (await framesOf(page, clipOf(`${BLUEPRINT}&coplanar=last`, { seconds: 0.2 })))[4];
  const { duration, picture } = await play(page, await fileOf(page, { ...clip, format }), 4.5 / clip.fps);
  expect(duration).toBeCloseTo(clip.seconds, 2);
  const gap = (a, b, i) => Math.abs(lumaOf(a, i) - lumaOf(b, i));
  const belowLabels = [...Array(clip.width * clip.height).keys()].slice(20 * clip.width);
  const fights = belowLabels.filter((i) => gap(wrong, right, i) > 16);
  const kept = fights.filter((i) => gap(picture, wrong, i) < gap(picture, right, i));
  expect(fights.length).toBeGreaterThan(100);
  expect(kept.length / fights.length).toBeGreaterThan(0.85);
});

test('every frame gets its errors painted', async () => {
  const page = await sharedHeadlessApp(session);
  const whiteIn = async (link) =>
    (await framesOf(page, clipOf(link))).map((frame) =>
      shareOf(part(frame, [0, 0.25, 1, 0.7]), (...rgb) => Math.min(...rgb) === 255),
    );
  expect(Math.max(...(await whiteIn(BLUEPRINT)))).toBeLessThan(0.001);
  expect(Math.min(...(await whiteIn(`${BLUEPRINT}&overlay=errors`)))).toBeGreaterThan(0.01);
});
