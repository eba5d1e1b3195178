import { describe, expect, test } from 'vitest';
import { Store } from '../../../src/app/page/Store.ts';
import { labelOf, describeFrame } from '../../../src/app/frame/FrameDescription.ts';
import { readLink, writeLink } from '../../../src/app/state/link.ts';

const TWO = '?view=street&strategy=standard&strategy=standard&layout=grid';
const SEA = { content: null, ground: { heightAt: () => 0 } };
const panesOf = (state) => describeFrame(state, SEA, { width: 200, height: 100 }).panes;
const nearsOf = (state) => panesOf(state).map(({ range }) => range.near);

describe('a link', () => {
  test('gives each pane its near, which its label names', () => {
    const link = `${TWO}&camera=0,0,40,0,0&near=auto&near=0.5`;
    const { state, faults } = readLink(link);
    expect([nearsOf(state), faults, writeLink(state)]).toEqual([[10, 0.5], [], link]);
    expect(panesOf(state).map(labelOf)).toEqual(['standard, near auto', 'standard, near 50 cm']);
  });

  test('with one near gives it to all, and labels none', () => {
    const { state } = readLink(`${TWO}&near=2`);
    expect([nearsOf(state), panesOf(state).map(labelOf)]).toEqual([
      [2, 2],
      ['standard', 'standard'],
    ]);
  });

  test.each([
    ['view=street&near=1&near=2', [2], []],
    [`${TWO}&near=1&near=2&near=3`, [3, 3], [/3 times.*2 panes/]],
    [`${TWO}&near=soon&near=2`, [2, 2], [/soon/]],
    [`${TWO}&far=100&near=500&near=2`, [2, 2], [/far.*greater than near/]],
    ['lesson=4&strategy=fitted&layout=single', [8], []],
  ])('%s keeps what is good', (link, nears, named) => {
    const { state, faults } = readLink(link);
    expect([nearsOf(state), faults]).toEqual([nears, named.map((words) => expect.stringMatching(words))]);
  });
});

test('the page edits the active pane’s near once each has its own, and a view takes them away', () => {
  const store = new Store(() => {}, expect.unreachable);
  store.open(`${TWO}&near=2`);
  store.setActivePane(1);
  const after = (change) => (change(), nearsOf(store.state));
  expect(after(() => store.editNear('3'))).toEqual([3, 3]);
  expect(after(() => (store.setNearByPane(true), store.editNear('5')))).toEqual([3, 5]);
  const both = writeLink(store.state);
  expect(after(() => store.setLayout('single'))).toEqual([5]);
  store.open(both);
  expect(new Set(after(() => store.setView('wall'))).size).toBe(1);
});
