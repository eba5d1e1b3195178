import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { VIEWS } from '../../../src/app/camera/views.ts';
import { planRecord } from '../../../src/cli/recordPlan.ts';
import { frameCountOf } from '../../../src/app/clip/Clip.ts';
import { momentOf, movesNear } from '../../../src/app/clip/moments.ts';
import { InputError } from '../../../src/common/InputError.ts';
import { MOTIONS, MOTION_SECONDS } from '../../../src/app/state/lessonMotions.ts';
import { readLinkStrictly } from '../../../src/app/state/link.ts';

const plan = (options) => planRecord({ size: '1280x720', fps: '30', ...options });
const clipOf = async (options) => (await plan(options)).clip;
const statesOf = (clip) => Array.from({ length: frameCountOf(clip) }, (_, i) => momentOf(clip, i).state);

describe('what is recorded', () => {
  test('with no options, it is 20 s from the street to 100,000 km, as MP4', async () => {
    const { clip, out } = await plan({});
    expect(out).toBe(join('captures', 'tour.mp4'));
    expect(clip.state).toMatchObject({ strategy: ['standard', 'reversed-float'], layout: 'wipe' });
    const altitudes = statesOf(clip).map(({ camera }) => camera.altitude);
    expect(altitudes).toHaveLength(600);
    expect(altitudes[0]).toBe(VIEWS.street.camera.altitude);
    expect(altitudes.at(-1)).toBeCloseTo(1e8, 0);
  });

  test('the wall is walked along, even where its camera was rounded another way', async () => {
    const clip = await clipOf({ view: 'wall' });
    const camera = { ...clip.state.camera, pitch: clip.state.camera.pitch + 1e-12 };
    const headings = statesOf({ ...clip, state: { ...clip.state, camera } }).map((at) => at.camera.heading);
    expect(Math.max(...headings) - Math.min(...headings)).toBeCloseTo(80);
    expect(clip.state).toMatchObject({ strategy: ['vertex-log', 'fragment-log'], layout: 'grid' });
  });

  test.each(Object.keys(MOTIONS))('the motion of step %s repeats after its stated time', (step) => {
    const at = (seconds) => MOTIONS[step](seconds, readLinkStrictly(`lesson=${step}`));
    // A quarter of a loop is exact in binary.
    const period = MOTION_SECONDS[step];
    expect(at(1.25 * period)).toEqual(at(0.25 * period));
  });

  test('near is shown as moving only in the step that moves it', async () => {
    expect(movesNear(await clipOf({ lesson: '3' }))).toBe(true);
    expect(movesNear(await clipOf({ lesson: '7' }))).toBe(false);
  });

  test.each([
    [{ near: ['0.1', 'auto'] }, { strategy: ['standard', 'standard'], near: 0.1, otherNears: ['auto'] }],
    [{ lesson: '4' }, { layout: 'grid', near: 'auto', otherNears: [1] }],
    [
      { lesson: '5', strategy: ['fitted'] },
      { layout: 'single', strategy: ['fitted'] },
    ],
    [
      { strategy: ['standard', 'fitted', 'w-buffer'], msaa: true },
      { layout: 'grid', msaa: true },
    ],
  ])('%j has its panes', async (options, state) =>
    expect((await clipOf(options)).state).toMatchObject(state),
  );

  test.each([
    ['A.MP4', 'mp4'],
    ['frames', 'png'],
    ['take.2/', 'png'],
  ])('--out %s is %s', async (out, format) => expect((await clipOf({ out })).format).toBe(format));

  test.each([
    [{ tour: true, view: 'wall' }, /--tour or --view, not both/],
    [{ lesson: '99' }, /--lesson "99"/],
    [{ lesson: '1.5' }, /"1.5" must be a whole number/],
    [{ view: 'moon' }, /"moon".*street/],
    [{ seconds: '0' }, /--seconds "0"/],
    [{ fps: 'fast' }, /--fps "fast"/],
    [{ fov: '20' }, /--fov needs a --view/],
    [{ out: 'film.mov' }, /"film.mov".*\.webm/],
    [{ out: 'a.gif', fps: '60' }, /GIF.*50/],
    [{ size: '641x360' }, /even.*641x360/],
    [{ layout: 'wipe', strategy: ['standard', 'fitted', 'w-buffer'] }, /shows 2 of the 3/],
    [{ strategy: ['standard', 'fitted'], near: ['1', '2', '3'] }, /near is given 3 times/],
  ])('%j is refused', async (options, message) => {
    const error = await plan(options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});
