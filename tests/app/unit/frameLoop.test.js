import { expect, test, vi } from 'vitest';
import { simulatedPage } from '../../support/simulatedPage.js';

vi.mock('../../../src/app/page/warmUp.ts', () => ({
  *warmUp() {
    for (let step = 0; step < 100; step++) yield;
  },
}));

const shareAt = (frames, test) => frames.filter(({ scale }) => test(scale)).length / frames.length;

test('a hitch in a flight whose frame time is latency leaves it at full size', () => {
  const page = simulatedPage('view=skyline', { pixelMs: 2, latencyMs: 15 });
  const before = page.fly(3);
  page.gpu.hitchMs = 200;
  expect(shareAt([...before, ...page.fly(10)], (scale) => scale === 1)).toBe(1);
});

test('where a smaller picture saves nothing, it goes back up and stays there', () => {
  const page = simulatedPage('view=skyline', { fixedMs: 30, pixelMs: 1 });
  expect(shareAt(page.fly(2), (scale) => scale < 1)).toBeGreaterThan(0);
  expect(shareAt(page.fly(20), (scale) => scale === 1)).toBe(1);
  expect(page.overloads).toBe(0);
});

test.each([
  [60, 30],
  [144, 12],
])(
  'at %i Hz, a GPU that takes %i ms for its pixels meets the display’s rate, and grows back when it can',
  (hertz, pixelMs) => {
    const page = simulatedPage('view=skyline', { hertz, pixelMs, latencyMs: 2 });
    page.fly(20);
    const frames = page.fly(20);
    expect(frames.length / 20).toBeGreaterThan(0.85 * hertz);
    expect(shareAt(frames, (scale) => scale >= 0.7 && scale < 1)).toBeGreaterThan(0.9);
    page.gpu.pixelMs = 3;
    page.fly(40);
    expect(page.loop.scale).toBe(1);
  },
);

test('a drifting picture is scaled too, and its shaders are warmed', () => {
  const page = simulatedPage('view=skyline&drift=true', { pixelMs: 40 });
  page.run(10);
  expect(page.loop.scale).toBeLessThan(1);
  expect(page.loop.isWarm).toBe(true);
});

test('a picture that comes to rest is drawn at full size, and then nothing is', () => {
  const page = simulatedPage('view=skyline', { pixelMs: 40 });
  page.fly(5);
  page.isFlying = false;
  expect([page.run(3).at(-1).scale, page.loop.isAtRest, page.run(3)]).toEqual([1, true, []]);
});

test('frames that are found finished together each get their share of the time', () => {
  const page = simulatedPage('view=skyline', { latencyMs: 200 });
  const { fenceSync } = page.loop.fences.gl;
  // A browser reports fences in batches.
  page.loop.fences.gl.fenceSync = () => ({ doneAt: 400 * Math.ceil(fenceSync().doneAt / 400) });
  page.fly(2);
  const times = page.fly(10).map(({ frameMs }) => frameMs);
  expect(Math.min(...times)).toBeGreaterThan(150);
  expect(Math.max(...times)).toBeLessThan(250);
});

test('a device that cannot keep up at any size is reported', () => {
  const page = simulatedPage('view=skyline', { pixelMs: 300 });
  page.fly(10);
  expect(page.overloads).toBeGreaterThan(0);
});
