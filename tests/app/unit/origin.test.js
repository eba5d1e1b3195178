import { expect, test } from 'vitest';
import { planCapture } from '../../../src/cli/capturePlan.ts';
import { planRecord } from '../../../src/cli/recordPlan.ts';
import { Store } from '../../../src/app/page/Store.ts';
import { labelOf, describeFrame } from '../../../src/app/frame/FrameDescription.ts';
import { readLink, writeLink } from '../../../src/app/state/link.ts';

const SEA = { content: null, ground: { heightAt: () => 0 } };
const labelsOf = (state) => describeFrame(state, SEA, { width: 200, height: 100 }).panes.map(labelOf);
const TWINS = (spec) => [`${spec}, origin earth`, `${spec}, origin camera`];

test.each([
  ['view=shimmer', ['reversed-float'], []],
  ['origin=earth&strategy=standard&strategy=fitted', ['standard, origin earth', 'fitted, origin earth'], []],
  ['origin=earth&origin=camera', TWINS('reversed-float'), []],
  ['lesson=13', TWINS('reversed-float'), []],
  ['lesson=13&strategy=fitted', TWINS('fitted'), []],
  ['origin=moon', ['reversed-float'], [/origin "moon".*camera, earth/]],
  [
    'strategy=standard&strategy=fitted&origin=earth&origin=earth&origin=camera',
    ['standard', 'fitted'],
    [/3 times.*2 panes/],
  ],
])('%s gives each pane its origin, and is written back whole', (link, labels, named) => {
  const { state, faults } = readLink(link);
  expect([labelsOf(state), faults]).toEqual([labels, named.map((words) => expect.stringMatching(words))]);
  expect(labelsOf(readLink(writeLink(state)).state)).toEqual(labels);
});

test('the page sets the active pane’s origin, and one pane keeps it', () => {
  const store = new Store(() => {}, expect.unreachable);
  store.open('strategy=standard&strategy=fitted');
  store.setActivePane(1);
  store.setOrigin('earth');
  expect(labelsOf(store.state)).toEqual(['standard, origin camera', 'fitted, origin earth']);
  store.setLayout('single');
  expect(labelsOf(store.state)).toEqual(['fitted, origin earth']);
});

test.each([[{ view: 'shimmer' }], [{ lesson: '13' }], [{ view: 'street', origin: ['earth', 'camera'] }]])(
  'a clip of %o shakes beside its steady twin',
  async (options) => {
    const { clip } = await planRecord({ size: '64x36', fps: '30', ...options });
    expect(labelsOf(clip.state)).toEqual(TWINS('reversed-float'));
  },
);

test.each([
  [{ origin: ['earth'], maxWrong: '1%' }, /no pixel is counted/],
  [{ origin: ['earth', 'camera', 'earth'], strategy: ['standard', 'fitted'] }, /3 times.*2 strategies/],
])('capture refuses %o', (options, message) =>
  expect(planCapture({ size: '64x36', ...options })).rejects.toThrow(message),
);
